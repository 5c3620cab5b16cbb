package qtsvm.train.layers.pass;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Cholesky;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.loss.CappedSoftmax;
import qtsvm.train.thresholds.Thresholds;

/**
 * How one or two series of layers are weighed, and the share η of labels drawn at random. A row's
 * logits are a multiple of the prior, plus each series' weighted departure from it. Held-out rows
 * fit the blend by a Gauss-Newton step in each pass.
 *
 * <p>Surfaces that suit the data badly leave errors between the training rows, where no layer can
 * see them. Two series answer that by the weight of the one that does not start from them. A single
 * series has its share of the start fitted instead, and trains on from there.
 *
 * @param point the logarithm of the total weight; the logit of the second series' part, or the
 *     logarithm of the factor on a single series' share; the logit of η; the multiple of the prior
 * @param firstShares by series: how much of the start it began with
 */
public record Blend(double[] point, double[] firstShares) implements Serializable {
  private static final int UNKNOWNS = 4;
  private static final double[] PRIOR_MEANS = {0, 0, -3.5, 1};
  private static final double[] PRIOR_PRECISIONS = {1, 1, 0.25, 1};

  /** On the share of the start. Training follows it, so the few rows of a rare class must not. */
  private static final double SHARE_PRECISION = 20;

  private static final double FIXED = 1e12;

  private static final double LONGEST_STEP = 0.5;

  /** The sums are the weight, the loss, the gradient, and the lower triangle of its square. */
  static final int LENGTH = 2 + UNKNOWNS + UNKNOWNS * (UNKNOWNS + 1) / 2;

  /** Even weights that sum to 1. */
  public static Blend of(double[] firstShares, double noise) {
    double logit = noise > 0 ? Math.log(noise / (1 - noise)) : PRIOR_MEANS[2];
    return new Blend(new double[] {0, 0, logit, 1}, firstShares);
  }

  /** The same blend about the training rows' own prior. */
  public Blend unshifted() {
    return new Blend(new double[] {point[0], point[1], point[2], 1}, firstShares);
  }

  int series() {
    return firstShares.length;
  }

  /** By series: how much of the start its logits are to hold. */
  public double[] startShares() {
    return series() == 1 ? new double[] {firstShares[0] * StrictMath.exp(point[1])} : firstShares;
  }

  /** One for each series. */
  public double[] weights() {
    double total = StrictMath.exp(point[0]);
    return series() == 1
        ? new double[] {total}
        : new double[] {total * sigmoid(-point[1]), total * sigmoid(point[1])};
  }

  /** What the prior is multiplied by. */
  public double priorWeight() {
    return point[3];
  }

  public double noise() {
    return sigmoid(point[2]);
  }

  /** The mean loss in some sums. */
  public static double loss(double[] sums) {
    return sums[1] / sums[0];
  }

  /** The blend after one step. */
  public Blend improved(double[] sums) {
    double[] gradient = Arrays.copyOfRange(sums, 2, 2 + UNKNOWNS);
    double[][] information = Arithmetic.triangle(UNKNOWNS);
    for (int a = 0, at = 2 + UNKNOWNS; a < UNKNOWNS; at += ++a) {
      System.arraycopy(sums, at, information[a], 0, a + 1);
      double precision =
          a == 1 && series() == 1 ? sharePrecision(gradient[a]) : PRIOR_PRECISIONS[a];
      // The prior on η is uniform, which keeps it from stalling near 0, where its logit is flat.
      gradient[a] += a == 2 ? 1 - 2 * noise() : precision * (PRIOR_MEANS[a] - point[a]);
      information[a][a] += precision;
    }
    double[] step = Cholesky.of(information).solve(gradient);
    double longest = Arrays.stream(step).map(Math::abs).max().orElseThrow();
    // Short of the full step, which on few rows would swing from side to side.
    double length = Math.min(0.7, LONGEST_STEP / longest);
    return new Blend(Arithmetic.plusScaled(point, length, step), firstShares);
  }

  /** The share stops rising at what it began with. More would only stand in for smaller layers. */
  private double sharePrecision(double slope) {
    return point[1] >= 0 && slope > 0 ? FIXED : SHARE_PRECISION;
  }

  /**
   * Adds some rows to the sums, and returns the loss of each.
   *
   * @param histograms those of {@link Thresholds}, or empty
   * @param logits by series, output and row of the chunk
   * @param chunk has their labels and their start
   * @param counts the weight of each of these rows
   */
  double[] add(
      double[] sums,
      double[] histograms,
      List<float[][]> logits,
      double[] prior,
      BinnedRows chunk,
      int[] rows,
      double[] counts) {
    int series = series();
    short[] labels = chunk.classes();
    double[] weights = weights();
    double noise = noise();
    int skipped = prior.length == 1 ? 1 : 0; // Of two classes, the first has the logit 0.
    double[][] truth = new double[prior.length + skipped][rows.length];
    // With one series, the second part is that of the start, which the first already holds.
    double[][][] parts = new double[2][truth.length][rows.length];
    for (int k = 0; k < prior.length; k++) {
      Arrays.fill(truth[k + skipped], priorWeight() * prior[k]);
      for (int s = 0; s < parts.length; s++) {
        float[] source = (s < series ? logits.get(s) : chunk.start())[k];
        double weight = s < series ? weights[s] : weights[0] * startShares()[0];
        double[] part = parts[s][k + skipped];
        for (int i = 0; i < rows.length; i++) {
          part[i] = weight * (source[rows[i]] - prior[k]);
        }
        Arithmetic.addScaled(truth[k + skipped], s < series ? 1 : 0, part);
      }
    }
    CappedSoftmax.softmaxes(truth);
    double[][] expected = new double[parts.length][rows.length];
    for (int s = 0; s < parts.length; s++) {
      for (int k = skipped; k < truth.length; k++) {
        for (int i = 0; i < rows.length; i++) {
          expected[s][i] += truth[k][i] * parts[s][k][i];
        }
      }
    }
    double[] expectedPrior = new double[rows.length];
    for (int k = 0; k < prior.length; k++) {
      Arithmetic.addScaled(expectedPrior, prior[k], truth[k + skipped]);
    }
    double second = series == 1 ? 0 : sigmoid(point[1]);
    double[] losses = new double[rows.length];
    double[] slope = new double[UNKNOWNS];
    for (int i = 0; i < rows.length; i++) {
      int label = labels[rows[i]];
      double likelihood = (1 - noise) * truth[label][i] + noise / truth.length;
      double honest = (1 - noise) * truth[label][i] / likelihood;
      double firstLead = parts[0][label][i] - expected[0][i];
      double secondLead = parts[1][label][i] - expected[1][i];
      losses[i] = -Math.log(likelihood);
      slope[0] = honest * (firstLead + (series - 1) * secondLead);
      slope[1] = honest * ((1 - second) * secondLead - second * firstLead);
      slope[2] = 1 - noise - honest;
      slope[3] = honest * ((label < skipped ? 0 : prior[label - skipped]) - expectedPrior[i]);
      sums[0] += counts[i];
      sums[1] += counts[i] * losses[i];
      for (int a = 0, at = 2 + UNKNOWNS; a < UNKNOWNS; a++) {
        sums[2 + a] += counts[i] * slope[a];
        for (int b = 0; b <= a; b++) {
          sums[at++] += counts[i] * slope[a] * slope[b];
        }
      }
    }
    for (int k = 0; k < truth.length && histograms.length > 0; k++) {
      for (int i = 0; i < rows.length; i++) {
        double probability = (1 - noise) * truth[k][i] + noise / truth.length;
        Thresholds.add(histograms, k, probability, labels[rows[i]] == k, counts[i]);
      }
    }
    return losses;
  }

  private static double sigmoid(double x) {
    return 1 / (1 + StrictMath.exp(-x));
  }
}
