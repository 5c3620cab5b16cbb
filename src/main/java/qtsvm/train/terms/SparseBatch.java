package qtsvm.train.terms;

import java.util.Arrays;
import qtsvm.model.Point;
import qtsvm.model.SurfaceKind;

/** A batch whose rows cost only their non-zeros. */
record SparseBatch(Point[] points, RowTags tags) implements NarrowBatch {
  @Override
  public long entries() {
    return Arrays.stream(points).mapToLong(Point::size).sum();
  }

  @Override
  public int length() {
    return rows();
  }

  @Override
  public void values(Terms terms, double[] w, double[] out) {
    for (int r = 0; r < points.length; r++) {
      Point x = points[r];
      double sum = w[terms.constant()];
      for (int p = 0; p < x.size(); p++) {
        int i = x.index(p);
        double slope = w[terms.linearStart + i];
        for (int q = p; q < partnersEnd(terms, x, p); q++) {
          slope += (q == p ? 0.5 : 1) * x.values()[q] * w[terms.product(i, x.index(q))];
        }
        sum += slope * x.values()[p];
      }
      out[r] = sum;
    }
  }

  @Override
  public void addTerms(Terms terms, double[] factors, double[] sum, Scratch scratch) {
    for (int r = 0; r < points.length; r++) {
      Point x = points[r];
      sum[terms.constant()] += factors[r];
      for (int p = 0; p < x.size() && factors[r] != 0; p++) {
        int i = x.index(p);
        double scaled = factors[r] * x.values()[p];
        sum[terms.linearStart + i] += scaled;
        for (int q = p; q < partnersEnd(terms, x, p); q++) {
          sum[terms.product(i, x.index(q))] += (q == p ? 0.5 : 1) * x.values()[q] * scaled;
        }
      }
    }
  }

  @Override
  public void addGram(double[] rowWeights, Gram gram, Scratch scratch) {
    for (int r = 0; r < points.length; r++) {
      if (rowWeights[r] > 0) {
        gram.addSparse(points[r], rowWeights[r]);
      }
    }
  }

  @Override
  public void copyRow(int row, double[] out) {
    for (int p = 0; p < points[row].size(); p++) {
      out[points[row].index(p)] = points[row].values()[p];
    }
  }

  /** The p-th non-zero forms a quadratic term with each from itself up to this one. */
  private static int partnersEnd(Terms terms, Point x, int p) {
    return terms.kind == SurfaceKind.QUADRATIC
        ? x.size()
        : terms.kind == SurfaceKind.DIAGONAL ? p + 1 : p;
  }
}
