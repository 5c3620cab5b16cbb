package qtsvm.train.layers.loss;

import java.util.Arrays;
import java.util.SplittableRandom;
import qtsvm.train.layers.bins.BinnedRows;

/**
 * The weighted derivatives of the loss on one chunk. They are 0 for a row that is held out.
 *
 * @param gradient by output and row: the negative gradient, which is the direction to move in
 * @param curvature by output and row
 * @param shared by row: one curvature for all outputs, so that a histogram or a cell needs only one
 * @param sizes by row: how much it matters to a sum of these
 * @param weights by row, as it trains
 */
public record Gradients(
    float[][] gradient, float[][] curvature, float[] shared, float[] sizes, float[] weights) {
  /** The rows' working arrays stay in the processor's cache. */
  private static final int STRIP = 512;

  /** Keeps a row that the model is sure of in the draw. It is far below any class's share. */
  private static final float LEAST_CURVATURE = 1e-6f;

  /**
   * In logits. A row that the model is sure of and has wrong has a gradient but no curvature, and
   * steps that it alone decided would throw the rows around it further off.
   */
  private static final float MAX_NEWTON_STEP = 5;

  /** However small most gradients are, a row of this many times the mean size is always drawn. */
  private static final double SURE_SIZE = 5;

  /**
   * Some rows, each drawn with a chance in proportion to its size.
   *
   * @param factors the inverse of each one's chance, by which its derivatives stay unbiased
   */
  public record Draw(int[] rows, float[] factors) {}

  /** The derivatives at these logits, by output and row, with this fold held out. */
  public static Gradients of(LayerLoss loss, BinnedRows rows, float[][] logits, int fold) {
    int outputs = logits.length;
    float[][] curvature = new float[outputs][rows.size()];
    Gradients result =
        new Gradients(
            new float[outputs][rows.size()],
            curvature,
            outputs == 1 ? curvature[0] : new float[rows.size()],
            new float[rows.size()],
            rows.trainingWeights(fold));
    double[][] values = new double[outputs][STRIP];
    double[][] curvatures = new double[outputs][STRIP];
    for (int from = 0; from < rows.size(); from += STRIP) {
      if (rows.size() - from < STRIP) {
        values = new double[outputs][rows.size() - from];
        curvatures = new double[outputs][rows.size() - from];
      }
      for (int k = 0; k < outputs; k++) {
        widen(logits[k], from, values[k]);
      }
      loss.differentiate(rows, from, values, curvatures);
      for (int k = 0; k < outputs; k++) {
        result.store(k, from, values[k], curvatures[k]);
      }
    }
    for (int k = 0; k < outputs; k++) {
      result.weigh(k);
    }
    return result;
  }

  /**
   * Draws rows as minimal variance sampling does. One whose size reaches a threshold is always
   * eligible, and a smaller one in proportion, so rows that the model has learnt cost little.
   *
   * @param threshold in units of the size that accounts for most of the sums' variance
   * @param share of the eligible rows that are drawn
   */
  public Draw draw(double threshold, double share, SplittableRandom random) {
    double sum = 0;
    double squares = 0;
    for (float size : sizes) {
      sum += size;
      squares += (double) size * size;
    }
    float sure = (float) (threshold * Math.min(squares / sum, SURE_SIZE * sum / sizes.length));
    int[] rows = new int[sizes.length];
    int count = 0;
    // A linear congruential generator is enough here, and several times as fast.
    long state = random.nextLong();
    float step = (float) (0x1p-24 / share);
    for (int r = 0; r < rows.length; r++) {
      state = state * 6364136223846793005L + 1442695040888963407L;
      float uniform = (int) (state >>> 40) * step;
      rows[count] = r;
      // The sign bits say that the uniform number is under both 1 and the row's chance.
      count +=
          (Float.floatToRawIntBits(uniform * sure - sizes[r])
                  & Float.floatToRawIntBits(uniform - 1))
              >>> 31;
    }
    count = sum > 0 ? count : 0;
    float[] factors = new float[count];
    for (int i = 0; i < count; i++) {
      factors[i] = Math.max(1, sure / sizes[rows[i]]) / (float) share;
    }
    return new Draw(Arrays.copyOf(rows, count), factors);
  }

  private static void widen(float[] source, int from, double[] target) {
    for (int r = 0; r < target.length; r++) {
      target[r] = source[from + r];
    }
  }

  private void store(int output, int from, double[] values, double[] curvatures) {
    float[] g = gradient[output];
    float[] h = curvature[output];
    for (int r = 0; r < values.length; r++) {
      g[from + r] = (float) values[r];
      h[from + r] = (float) curvatures[r];
    }
  }

  private void weigh(int output) {
    float[] g = gradient[output];
    float[] h = curvature[output];
    float floor = LEAST_CURVATURE / gradient.length;
    for (int r = 0; r < g.length; r++) {
      h[r] = weights[r] * (Math.max(h[r], Math.abs(g[r]) / MAX_NEWTON_STEP) + floor);
    }
    for (int r = 0; r < g.length; r++) {
      g[r] *= weights[r];
      sizes[r] += Math.abs(g[r]) + h[r];
    }
    for (int r = 0; r < g.length && gradient.length > 1; r++) {
      shared[r] += 0.5f * h[r];
    }
  }
}
