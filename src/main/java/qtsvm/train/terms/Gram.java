package qtsvm.train.terms;

import java.io.Serializable;
import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.Point;
import qtsvm.model.SurfaceKind;

/**
 * The running sum Σ s z zᵀ. It holds the terms without lvec's halves, which {@link #lower} applies.
 *
 * <p>For a quadratic surface an entry is a product of four features, and most products stand in the
 * triangle three times. Only the C(n + 4, 4) distinct ones are summed: x_i x_j x_k x_l, with i ≤ j
 * ≤ k ≤ l, is in the row for (k, l) and the column for (i, j). For the other surfaces the sums are
 * the lower triangle itself.
 */
public final class Gram implements Serializable {
  private static final long serialVersionUID = 1L;

  public final Terms terms;
  private final double[][] sums;

  public Gram(Terms terms) {
    this.terms = terms;
    this.sums = new double[terms.count][];
    for (int t = 0; t < terms.count; t++) {
      int k = terms.first(t);
      sums[rowOf(t)] = new double[byMoments() ? column(k, k) + 1 : t + 1];
    }
  }

  /** The number of sums, which is also the multiply-adds that one dense row costs. */
  public static long size(Terms terms) {
    long n = terms.features;
    return terms.kind == SurfaceKind.QUADRATIC
        ? (n + 4) * (n + 3) * (n + 2) * (n + 1) / 24
        : (long) terms.count * (terms.count + 1) / 2;
  }

  /** Adds rows given by terms, each already multiplied by the root of its weight. */
  void addDense(double[][] z, int length) {
    double[][] left = new double[z.length][];
    double[][] right = new double[z.length][];
    for (int t = 0; t < z.length; t++) {
      left[rowOf(t)] = z[t];
      right[byMoments() ? column(terms.first(t), terms.second(t)) : t] = z[t];
    }
    Kernel.best().addProducts(left, right, length, sums);
  }

  void addSparse(Point x, double weight) {
    int squares = terms.kind == SurfaceKind.DIAGONAL ? x.size() : 0;
    int offset = byMoments() ? 0 : terms.linearStart;
    int[] at = new int[squares + x.size() + 1];
    double[] values = new double[at.length];
    for (int p = 0; p < x.size(); p++) {
      if (squares > 0) {
        at[p] = x.index(p);
        values[p] = x.values()[p] * x.values()[p];
      }
      at[squares + p] = offset + x.index(p);
      values[squares + p] = x.values()[p];
    }
    at[at.length - 1] = offset + terms.features;
    values[at.length - 1] = 1;
    if (!byMoments()) {
      for (int p = 0; p < at.length; p++) {
        addScattered(sums[at[p]], 0, weight * values[p], at, values, p);
      }
      return;
    }
    for (int l = 0; l < at.length; l++) {
      for (int k = 0; k <= l; k++) {
        double[] row = sums[Terms.byRows(terms.features + 1, at[k], at[l])];
        for (int j = 0; j <= k; j++) {
          double factor = weight * values[l] * values[k] * values[j];
          addScattered(row, column(0, at[j]), factor, at, values, j);
        }
      }
    }
  }

  /** Adds a multiple of another sum, and returns this one. */
  public Gram add(double factor, Gram other) {
    for (int row = 0; row < sums.length; row++) {
      Arithmetic.addScaled(sums[row], factor, other.sums[row]);
    }
    return this;
  }

  /** The lower triangle of the d × d matrix, in the order of z. */
  public double[][] lower() {
    double[] factors = new double[terms.count];
    Arrays.setAll(factors, terms::factor);
    double[][] lower = Arithmetic.triangle(terms.count);
    for (int a = 0; a < lower.length; a++) {
      for (int b = 0; b <= a; b++) {
        lower[a][b] = factors[a] * factors[b] * (byMoments() ? moment(a, b) : sums[a][b]);
      }
    }
    return lower;
  }

  private double moment(int a, int b) {
    int i = Math.min(terms.first(a), terms.first(b));
    int l = Math.max(terms.second(a), terms.second(b));
    int inner = Math.max(terms.first(a), terms.first(b));
    int outer = Math.min(terms.second(a), terms.second(b));
    int row = Terms.byRows(terms.features + 1, Math.max(inner, outer), l);
    return sums[row][column(i, Math.min(inner, outer))];
  }

  private static void addScattered(
      double[] row, int offset, double factor, int[] at, double[] values, int last) {
    for (int q = 0; q <= last; q++) {
      row[offset + at[q]] += factor * values[q];
    }
  }

  private boolean byMoments() {
    return terms.kind == SurfaceKind.QUADRATIC;
  }

  private int rowOf(int term) {
    return byMoments()
        ? Terms.byRows(terms.features + 1, terms.first(term), terms.second(term))
        : term;
  }

  /** Pairs by their larger index, so that those with j ≤ k come first. */
  private static int column(int i, int j) {
    return j * (j + 1) / 2 + i;
  }
}
