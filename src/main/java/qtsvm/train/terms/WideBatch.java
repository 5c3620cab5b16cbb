package qtsvm.train.terms;

import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.Axes;
import qtsvm.model.Point;

/**
 * Rows of wide data: their axes, which get products, and all their features, which get linear
 * terms. A dense tail is also held by rows, so that both of its sums, for all surfaces at once, are
 * products of matrices.
 *
 * @param byRow empty for a sparse tail
 */
public record WideBatch(DenseBatch head, NarrowBatch tail, double[][] byRow) implements Batch {
  /** A dense tail is transposed this many columns at a time, which stay in the cache. */
  private static final int STRIP = 16;

  static WideBatch of(Axes axes, NarrowBatch tail, Scratch scratch) {
    int rows = tail.rows();
    double[][] byRow = tail instanceof DenseBatch dense ? byRow(dense, scratch) : new double[0][];
    int[] inputs = axes.inputs();
    double[][] gathered = new double[rows][];
    for (int r = 0; r < rows; r++) {
      gathered[r] =
          tail instanceof SparseBatch sparse
              ? axes.gather(sparse.points()[r])
              : inputs.length == byRow[r].length ? byRow[r] : axes.gather(Point.dense(byRow[r]));
    }
    double[][] mixed = new double[axes.weights().length][rows];
    Kernel.best().addProducts(axes.weights(), gathered, inputs.length, mixed);
    double[][] columns = new double[axes.size() + 1][Kernel.roundUp(rows, Kernel.FORM_STEP)];
    for (int a = 0; a < axes.size(); a++) {
      for (int r = 0; r < rows; r++) {
        columns[a][r] = mixed.length == 0 ? gathered[r][a] : mixed[a][r] + axes.offsets()[a];
      }
    }
    Arrays.fill(columns[axes.size()], 1);
    return new WideBatch(new DenseBatch(columns, tail.tags()), tail, byRow);
  }

  @Override
  public RowTags tags() {
    return head.tags();
  }

  @Override
  public long entries() {
    return tail.entries();
  }

  @Override
  public int length() {
    return head.length();
  }

  @Override
  public void values(Terms terms, double[] w, double[] out) {
    values(terms, new double[][] {w}, new double[][] {out});
  }

  @Override
  public void values(Terms terms, double[][] w, double[][] out) {
    head.values(terms, w, out);
    if (tail instanceof SparseBatch sparse) {
      for (int i = 0; i < w.length; i++) {
        for (int r = 0; r < rows(); r++) {
          out[i][r] += sparse.points()[r].dot(w[i], terms.head);
        }
      }
      return;
    }
    double[][] tails = new double[w.length][];
    Arrays.setAll(tails, i -> Arrays.copyOfRange(w[i], terms.head, terms.count));
    double[][] products = new double[w.length][rows()];
    Kernel.best().addProducts(tails, byRow, terms.count - terms.head, products);
    for (int i = 0; i < w.length; i++) {
      Arithmetic.addScaled(out[i], 1, products[i]);
    }
  }

  @Override
  public void addTerms(Terms terms, double[] factors, double[] sum, Scratch scratch) {
    addTerms(terms, new double[][] {factors}, new double[][] {sum}, scratch);
  }

  @Override
  public void addTerms(Terms terms, double[][] factors, double[][] sums, Scratch scratch) {
    head.addTerms(terms, factors, sums, scratch);
    if (tail instanceof SparseBatch sparse) {
      for (int i = 0; i < sums.length; i++) {
        for (int r = 0; r < rows(); r++) {
          Point u = sparse.points()[r];
          for (int k = 0; k < u.size() && factors[i][r] != 0; k++) {
            sums[i][terms.head + u.index(k)] += factors[i][r] * u.values()[k];
          }
        }
      }
      return;
    }
    double[][] products = new double[sums.length][terms.count - terms.head];
    Kernel.best().addProducts(factors, ((DenseBatch) tail).columns(), length(), products);
    for (int i = 0; i < sums.length; i++) {
      for (int j = 0; j < products[i].length; j++) {
        sums[i][terms.head + j] += products[i][j];
      }
    }
  }

  /** Adds Σ weights[r] z_r², term by term, to {@code sum}. */
  void addSquares(Terms terms, double[] weights, double[] sum, Scratch scratch) {
    double[][] squares =
        Arrays.stream(head.columns())
            .map(column -> Arrays.stream(column).map(h -> h * h).toArray())
            .toArray(double[][]::new);
    double[] heads = new double[terms.head];
    new DenseBatch(squares, tags()).addTerms(terms, weights, heads, scratch);
    for (int t = 0; t < heads.length; t++) {
      sum[t] += terms.factor(t) * heads[t];
    }
    for (int r = 0; r < rows(); r++) {
      Point u = tail instanceof SparseBatch sparse ? sparse.points()[r] : Point.dense(byRow[r]);
      for (int k = 0; k < u.size(); k++) {
        sum[terms.head + u.index(k)] += weights[r] * u.values()[k] * u.values()[k];
      }
    }
  }

  private static double[][] byRow(DenseBatch batch, Scratch scratch) {
    double[][] columns = batch.columns();
    int features = columns.length - 1;
    double[][] byRow = scratch.arrays(Scratch.Use.TERMS, batch.rows(), features);
    for (int from = 0; from < features; from += STRIP) {
      for (int r = 0; r < byRow.length; r++) {
        for (int j = from; j < Math.min(features, from + STRIP); j++) {
          byRow[r][j] = columns[j][r];
        }
      }
    }
    return byRow;
  }
}
