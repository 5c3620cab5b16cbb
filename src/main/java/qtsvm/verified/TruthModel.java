package qtsvm.verified;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import qtsvm.model.Calibration;

/**
 * The probability of each true class, given a row's {@link LabelEvidence}. With every coefficient
 * at 0 it says what a plain fit believes, that wrong labels are drawn at random.
 *
 * <p>The logit of class k is byAll[k] + trust [k is given], plus a coefficient times each of
 * byAll[k], [k is given] and byVerified[k], plus one for k and one for the pair (given, k).
 *
 * @param trust how much a plain fit adds to the logit of the given label
 * @param slots by class: its place among the classes that have coefficients of their own, or -1
 * @param named how many classes have a slot
 */
record TruthModel(double trust, int[] slots, int named, double[] coefficients)
    implements Serializable {
  private static final int BY_ALL = 0;
  private static final int GIVEN = 1;
  private static final int BY_VERIFIED = 2;
  private static final int SHARED = 3;

  /** A coefficient's share in one class's logit. */
  interface Terms {
    void accept(int coefficient, double value);
  }

  /**
   * The belief of a plain fit that puts this share of the labels down to chance.
   *
   * @param namedClasses those that are to have coefficients of their own
   */
  static TruthModel ofRandomNoise(double noise, int classes, int[] namedClasses) {
    int[] slots = new int[classes];
    Arrays.fill(slots, -1);
    int named = namedClasses.length;
    IntStream.range(0, named).forEach(slot -> slots[namedClasses[slot]] = slot);
    double trust = Math.log1p((1 - noise) * classes / noise);
    return new TruthModel(trust, slots, named, new double[SHARED + named + named * named]);
  }

  TruthModel with(double[] others) {
    return new TruthModel(trust, slots, named, others);
  }

  /** The prior's standard deviation. Real labels may deserve far less trust than a fit gives. */
  static double deviation(int coefficient) {
    return switch (coefficient) {
      case BY_ALL, BY_VERIFIED -> 0.5;
      case GIVEN -> 3;
      default -> 1;
    };
  }

  double[] posterior(LabelEvidence evidence) {
    double[] logits = evidence.byAll().clone();
    logits[evidence.given()] += trust;
    for (int next = 0; next < logits.length; next++) {
      int k = next;
      terms(evidence, k, (coefficient, value) -> logits[k] += coefficients[coefficient] * value);
    }
    return Calibration.softmax(logits);
  }

  /** Adds {@code factor} times the gradient of log posterior[k] to {@code sum}. */
  void addGradient(LabelEvidence evidence, double[] posterior, int k, double factor, double[] sum) {
    for (int other = 0; other < posterior.length; other++) {
      double residual = factor * ((other == k ? 1 : 0) - posterior[other]);
      terms(evidence, other, (coefficient, value) -> sum[coefficient] += residual * value);
    }
  }

  /** Lists the terms of class k's logit, in ascending order of their coefficients. */
  void terms(LabelEvidence evidence, int k, Terms terms) {
    terms.accept(BY_ALL, evidence.byAll()[k]);
    terms.accept(GIVEN, k == evidence.given() ? 1 : 0);
    terms.accept(BY_VERIFIED, evidence.byVerified()[k]);
    if (slots[k] >= 0) {
      terms.accept(SHARED + slots[k], 1);
      if (slots[evidence.given()] >= 0) {
        terms.accept(SHARED + named * (1 + slots[evidence.given()]) + slots[k], 1);
      }
    }
  }
}
