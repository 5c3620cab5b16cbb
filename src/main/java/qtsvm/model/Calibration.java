package qtsvm.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Turns scores into probabilities: raw = slope * score + intercept, and p = (1 - noise) *
 * softmax(raw) + noise / classes. The softmax stands for the true class. The noise stands for
 * labels drawn at random, which no score can predict.
 *
 * @param slopes one for each class, positive
 * @param intercepts one for each class
 * @param noise the share of labels that look drawn at random, in [0, 1)
 * @param auditNoise the share that an audit takes to be drawn at random. It is never 0
 */
public record Calibration(double[] slopes, double[] intercepts, double noise, double auditNoise)
    implements Serializable {

  /** The intercept of a label that no training row has. No noise is spread to it either. */
  public static final double ABSENT = -1e30;

  /** An audit allows for this much noise even where training saw none. */
  private static final double LEAST_AUDIT_NOISE = 0.01;

  /** An estimate of the noise well under this is more likely an outcome that is hard to predict. */
  private static final double CREDIBLE_NOISE = 0.03;

  /** For classes whose shares are not known. */
  public Calibration(double[] slopes, double[] intercepts, double noise) {
    this(slopes, intercepts, noise, Math.max(noise, LEAST_AUDIT_NOISE));
  }

  /** The part of an estimate of the noise that is taken for wrong labels. */
  public static double credible(double noise) {
    return noise * noise * noise / (noise * noise + CREDIBLE_NOISE * CREDIBLE_NOISE);
  }

  /**
   * The same, for data whose rarest class has this share. The noise that an audit allows for unseen
   * must be small beside that class, or it would explain the class's honest rows away.
   */
  public Calibration withRarest(double share) {
    double least = LEAST_AUDIT_NOISE * Math.min(1, present() * share);
    return new Calibration(slopes, intercepts, noise, Math.max(credible(noise), least));
  }

  /** The labels that had rows, ascending. */
  public int[] labels() {
    return IntStream.range(0, intercepts.length).filter(k -> intercepts[k] != ABSENT).toArray();
  }

  /** The bare decision rule: raw scores pass through, and the probabilities only rank. */
  public static Calibration none(int classes) {
    double[] slopes = new double[classes];
    Arrays.fill(slopes, 1);
    return new Calibration(slopes, new double[classes], 0);
  }

  /** The logits of the true class. */
  public double[] raw(double[] scores) {
    double[] raw = new double[scores.length];
    for (int k = 0; k < raw.length; k++) {
      raw[k] = slopes[k] * scores[k] + intercepts[k];
    }
    return raw;
  }

  /** The probability of each label. It orders the classes as {@code raw} does. */
  public double[] probabilities(double[] raw) {
    double[] probabilities = softmax(raw);
    double floor = noise / present();
    for (int k = 0; k < raw.length; k++) {
      probabilities[k] = intercepts[k] == ABSENT ? 0 : (1 - noise) * probabilities[k] + floor;
    }
    return probabilities;
  }

  /** The least probability of each label: its share of the noise. */
  public double[] floors() {
    double floor = noise / present();
    return Arrays.stream(intercepts).map(value -> value == ABSENT ? 0 : floor).toArray();
  }

  private int present() {
    int count = 0;
    for (double intercept : intercepts) {
      count += intercept == ABSENT ? 0 : 1;
    }
    return count;
  }

  /** The probability that a row with these logits is not of the class that its label says. */
  public double suspicion(double[] raw, int label) {
    double[] truth = softmax(raw);
    double others = 0;
    for (int k = 0; k < truth.length; k++) {
      others += k == label ? 0 : truth[k];
    }
    double byChance = auditNoise / present();
    return Math.min(1, others * byChance / ((1 - auditNoise) * truth[label] + byChance));
  }

  /** The estimated share of wrong labels: a label drawn at random is sometimes right. */
  public double wrongLabelShare() {
    return noise * (1 - 1.0 / present());
  }

  /** exp(raw), normalised to sum to 1. */
  public static double[] softmax(double[] raw) {
    double largest = raw[Classifier.argmax(raw)];
    double[] result = new double[raw.length];
    double sum = 0;
    for (int k = 0; k < raw.length; k++) {
      result[k] = raw[k] == largest ? 1 : Math.exp(raw[k] - largest);
      sum += result[k];
    }
    for (int k = 0; k < raw.length; k++) {
      result[k] /= sum;
    }
    return result;
  }
}
