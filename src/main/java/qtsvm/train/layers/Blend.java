package qtsvm.train.layers;

import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Cholesky;
import qtsvm.train.layers.bins.BinnedRows;

/**
 * Weighs one or two series of layers, and finds the share η of labels drawn at random, on held-out
 * rows. As the series grow it follows them, with one Gauss-Newton step at each {@link #judge}. The
 * unknowns are the logarithm of the total weight, the logit of the second's part, and that of η.
 */
final class Blend {
  private static final double[] PRIOR_MEANS = {0, 0, -3.5};
  private static final double[] PRIOR_PRECISIONS = {1, 1, 0.25};
  private static final double LONGEST_STEP = 0.5;

  /**
   * How a blend did.
   *
   * @param weights one for each series
   * @param losses by held-out row
   */
  record Verdict(double[] weights, double noise, double loss, double[] losses) {}

  private final BinnedRows rows;
  private final int[] heldOut;

  /** By held-out row, with a mean of 1. */
  private final double[] counts;

  /** By series, held-out row and class. */
  private final double[][][] logits;

  private final double[] point = PRIOR_MEANS.clone();

  Blend(BinnedRows rows, int[] heldOut, int series, double noise) {
    this.rows = rows;
    this.heldOut = heldOut;
    double mean = Arrays.stream(heldOut).mapToDouble(r -> rows.weights()[r]).average().orElse(1);
    this.counts = Arrays.stream(heldOut).mapToDouble(r -> rows.weights()[r] / mean).toArray();
    this.logits = new double[series][heldOut.length][Math.max(2, rows.outputs())];
    point[2] = noise > 0 ? Math.log(noise / (1 - noise)) : point[2];
  }

  /** Takes a series' logits for the held-out rows [from, to), out of those of all rows. */
  void show(int series, double[][] all, int from, int to) {
    for (int k = 0; k < all.length; k++) {
      for (int i = from; i < to; i++) {
        logits[series][i][k + (all.length == 1 ? 1 : 0)] = all[k][heldOut[i]];
      }
    }
  }

  /** The verdict on the blend as it stands, which then moves. */
  Verdict judge() {
    double second = logits.length == 1 ? 0 : 1 / (1 + Math.exp(-point[1]));
    double[] weights = {Math.exp(point[0]) * (1 - second), Math.exp(point[0]) * second};
    double noise = 1 / (1 + Math.exp(-point[2]));
    double[] losses = new double[heldOut.length];
    double[] gradient = new double[point.length];
    double[][] information = Arithmetic.triangle(point.length);
    double[] blended = new double[Math.max(2, rows.outputs())];
    double[] truth = new double[blended.length];
    double[] slope = new double[point.length];
    for (int i = 0; i < heldOut.length; i++) {
      double[] one = logits[0][i];
      double[] two = logits[logits.length - 1][i];
      for (int k = 0; k < blended.length; k++) {
        blended[k] = weights[0] * one[k] + weights[1] * two[k];
      }
      CappedSoftmax.softmax(blended, truth);
      int label = rows.classes()[heldOut[i]];
      double likelihood = (1 - noise) * truth[label] + noise / truth.length;
      double honest = (1 - noise) * truth[label] / likelihood;
      double firstLead = one[label];
      double secondLead = two[label];
      for (int k = 0; k < truth.length; k++) {
        firstLead -= truth[k] * one[k];
        secondLead -= truth[k] * two[k];
      }
      losses[i] = -Math.log(likelihood);
      slope[0] = honest * (weights[0] * firstLead + weights[1] * secondLead);
      slope[1] = honest * weights[0] * second * (secondLead - firstLead);
      slope[2] = 1 - noise - honest;
      for (int a = 0; a < slope.length; a++) {
        gradient[a] += counts[i] * slope[a];
        for (int b = 0; b <= a; b++) {
          information[a][b] += counts[i] * slope[a] * slope[b];
        }
      }
    }
    move(gradient, information);
    double loss = Arithmetic.dot(counts, losses) / losses.length;
    return new Verdict(Arrays.copyOf(weights, logits.length), noise, loss, losses);
  }

  /** The verdict once the blend has had time to settle. */
  Verdict settle() {
    for (int step = 0; step < 8; step++) {
      judge();
    }
    return judge();
  }

  /** By how many standard errors one verdict is better than another on these rows. */
  double lead(Verdict better, Verdict worse) {
    double gap = worse.loss - better.loss;
    double variance = 0;
    for (int i = 0; i < counts.length; i++) {
      variance += Math.pow(counts[i] * (worse.losses[i] - better.losses[i] - gap), 2);
    }
    return gap > 0 ? gap * counts.length / Math.sqrt(variance) : 0;
  }

  private void move(double[] gradient, double[][] information) {
    for (int a = 0; a < point.length; a++) {
      gradient[a] -= PRIOR_PRECISIONS[a] * (point[a] - PRIOR_MEANS[a]);
      information[a][a] += PRIOR_PRECISIONS[a];
    }
    double[] step = Cholesky.of(information).solve(gradient);
    double longest = Arrays.stream(step).map(Math::abs).max().orElseThrow();
    // Short of the full step, which on few rows would swing from side to side.
    Arithmetic.addScaled(point, Math.min(0.7, LONGEST_STEP / longest), step);
  }
}
