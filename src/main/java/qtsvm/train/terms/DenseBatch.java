package qtsvm.train.terms;

import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.SurfaceKind;

/**
 * A batch held by columns. Values and gradients cost O(n²) a row and never build z.
 *
 * @param columns one for each feature, and then one of ones
 */
public record DenseBatch(double[][] columns, RowTags tags) implements NarrowBatch {
  /** The Gram matrix takes its rows in strips of at most this many, to bound the size of z. */
  private static final int STRIP = 512;

  @Override
  public long entries() {
    return (long) rows() * (columns.length - 1);
  }

  @Override
  public int length() {
    return Kernel.roundUp(rows(), Kernel.FORM_STEP);
  }

  @Override
  public void values(Terms terms, double[] w, double[] out) {
    int length = length();
    if (terms.kind == SurfaceKind.QUADRATIC) {
      double[] upper = new double[terms.head];
      for (int t = 0; t < upper.length; t++) {
        upper[Terms.byRows(columns.length, terms.first(t), terms.second(t))] =
            terms.factor(t) * w[t];
      }
      Kernel.best().quadraticForm(columns, upper, length, out);
      return;
    }
    Arrays.fill(out, 0, length, w[terms.constant()]);
    for (int j = 0; j < terms.features; j++) {
      double[] x = columns[j];
      double square = terms.kind == SurfaceKind.DIAGONAL ? 0.5 * w[j] : 0;
      double linear = w[terms.linearStart + j];
      for (int r = 0; r < length; r++) {
        out[r] += x[r] * (square * x[r] + linear);
      }
    }
  }

  @Override
  public void addTerms(Terms terms, double[] factors, double[] sum, Scratch scratch) {
    int length = length();
    double[][] weighted = scratch.arrays(Scratch.Use.WEIGHTED, columns.length, length);
    if (terms.kind == SurfaceKind.QUADRATIC) {
      for (int j = 0; j < columns.length; j++) {
        multiply(factors, columns[j], length, weighted[j]);
      }
      double[][] products = Arithmetic.triangle(columns.length);
      Kernel.best().addProducts(weighted, columns, length, products);
      for (int t = 0; t < terms.head; t++) {
        sum[t] += terms.factor(t) * products[terms.second(t)][terms.first(t)];
      }
      return;
    }
    for (int j = 0; j < columns.length; j++) {
      sum[terms.linearStart + j] += Kernel.best().dot(factors, columns[j], length);
      if (j < terms.linearStart) {
        multiply(factors, columns[j], length, weighted[0]);
        sum[j] += 0.5 * Kernel.best().dot(weighted[0], columns[j], length);
      }
    }
  }

  @Override
  public void addGram(double[] rowWeights, Gram gram, Scratch scratch) {
    int[] active = new int[rows()];
    double[] roots = new double[rows()];
    int count = 0;
    for (int r = 0; r < active.length; r++) {
      active[count] = r;
      count += rowWeights[r] > 0 ? 1 : 0;
    }
    for (int k = 0; k < count; k++) {
      // Each entry of z zᵀ is a product of four features.
      roots[k] = Math.sqrt(Math.sqrt(rowWeights[active[k]]));
    }
    int strips = (count + STRIP - 1) / STRIP;
    double[][] weighted = scratch.arrays(Scratch.Use.WEIGHTED, columns.length, length());
    for (int strip = 0; strip < strips; strip++) {
      int from = count * strip / strips;
      int size = count * (strip + 1) / strips - from;
      int padded = Kernel.roundUp(size, Kernel.PRODUCT_STEP);
      for (int j = 0; j < columns.length; j++) {
        double[] column = columns[j];
        double[] out = weighted[j];
        for (int k = 0; k < size; k++) {
          out[k] = roots[from + k] * column[active[from + k]];
        }
        Arrays.fill(out, size, padded, 0);
      }
      double[][] z = scratch.arrays(Scratch.Use.TERMS, gram.terms.count, Math.min(STRIP, length()));
      for (int t = 0; t < z.length; t++) {
        multiply(weighted[gram.terms.first(t)], weighted[gram.terms.second(t)], padded, z[t]);
      }
      gram.addDense(z, padded);
    }
  }

  @Override
  public void copyRow(int row, double[] out) {
    for (int j = 0; j < columns.length - 1; j++) {
      out[j] = columns[j][row];
    }
  }

  private static void multiply(double[] left, double[] right, int length, double[] out) {
    for (int r = 0; r < length; r++) {
      out[r] = left[r] * right[r];
    }
  }
}
