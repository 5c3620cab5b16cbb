package qtsvm.model.layers;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * A leaf of a layer, with a quadric in a few columns. Input i is u_i = (value - centre_i) ×
 * scale_i, clipped to ±{@link #CLIP}. With u_m = 1 after the m inputs, a quadric's terms are u_i
 * u_j for i &lt; m and i ≤ j ≤ m, by rows.
 *
 * @param inputs the columns that the quadrics read
 * @param constants one for each output
 * @param curved the outputs that also have a quadric: those of the classes that are in doubt here
 * @param coefficients those quadrics, one after the other
 * @param share the part of the training weight that fell here
 */
public record Cell(
    int[] inputs,
    float[] centre,
    float[] scale,
    float[] constants,
    int[] curved,
    float[] coefficients,
    float share)
    implements Serializable {
  public static final int MAX_INPUTS = 8;

  /** A quadric says nothing new this many standard deviations from its cell's rows. */
  public static final double CLIP = 3;

  /** The coefficients of one quadric, its constant aside. */
  public static int terms(int inputs) {
    return inputs * (inputs + 3) / 2;
  }

  /** An input, within its limits. */
  public static double clip(double u) {
    return u > CLIP ? CLIP : u < -CLIP ? -CLIP : u;
  }

  /** The same cell with other numbers. */
  public Cell with(float[] otherConstants, float[] otherCoefficients) {
    return new Cell(inputs, centre, scale, otherConstants, curved, otherCoefficients, share);
  }

  /** The same cell with every output multiplied by {@code factor}. */
  public Cell times(double factor) {
    return with(times(constants, factor), times(coefficients, factor));
  }

  /** The same cell in a model whose columns have other numbers. */
  Cell renumbered(IntUnaryOperator column) {
    int[] others = Arrays.stream(inputs).map(column).toArray();
    return new Cell(others, centre, scale, constants, curved, coefficients, share);
  }

  /** Adds the inputs' Shapley values in one output's quadric: each has half of a product. */
  void addShares(int output, double[] values, double[] byColumn) {
    int m = inputs.length;
    double[] u = new double[m + 1];
    Arrays.setAll(u, i -> i == m ? 1 : clip((values[inputs[i]] - centre[i]) * scale[i]));
    for (int c = 0; c < curved.length; c++) {
      for (int i = 0, term = c * terms(m); i < m && curved[c] == output; i++) {
        for (int j = i; j <= m; j++) {
          double half = 0.5 * coefficients[term++] * u[i] * u[j];
          byColumn[inputs[i]] += half;
          byColumn[inputs[j == m ? i : j]] += half;
        }
      }
    }
  }

  private static float[] times(float[] numbers, double factor) {
    float[] result = new float[numbers.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (float) (numbers[i] * factor);
    }
    return result;
  }
}
