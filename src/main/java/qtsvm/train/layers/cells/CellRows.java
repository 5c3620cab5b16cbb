package qtsvm.train.layers.cells;

import qtsvm.train.layers.loss.Gradients;
import qtsvm.train.layers.trees.TreeLevel;

/**
 * Rows grouped by their cell, so that the kernels can run along each cell's rows.
 *
 * @param order the rows, ascending within each cell
 * @param factors in that order: what each row's derivatives are multiplied by; or empty
 * @param starts by cell: where its rows begin; and last, where all end
 */
record CellRows(int[] order, float[] factors, int[] starts) {
  /** All rows, given the cell of each. */
  static CellRows of(byte[] cellOf, int cells) {
    int[] next = new int[cells + 1];
    for (byte cell : cellOf) {
      next[(cell & 0xFF) + 1]++;
    }
    int[] starts = accumulate(next);
    int[] order = new int[cellOf.length];
    for (int r = 0; r < order.length; r++) {
      order[next[cellOf[r] & 0xFF]++] = r;
    }
    return new CellRows(order, new float[0], starts);
  }

  /** The rows that were drawn. */
  static CellRows of(byte[] cellOf, int cells, Gradients.Draw draw) {
    byte[] drawn = new byte[draw.rows().length];
    for (int i = 0; i < drawn.length; i++) {
      drawn[i] = cellOf[draw.rows()[i]];
    }
    CellRows places = of(drawn, cells);
    float[] factors = new float[drawn.length];
    for (int i = 0; i < drawn.length; i++) {
      factors[i] = draw.factors()[places.order[i]];
      places.order[i] = draw.rows()[places.order[i]];
    }
    return new CellRows(places.order, factors, places.starts);
  }

  int size(int cell) {
    return starts[cell + 1] - starts[cell];
  }

  /** The sum of some numbers, by row, over one cell. */
  double total(float[] numbers, int cell) {
    double total = 0;
    for (int i = starts[cell], to = starts[cell + 1]; i < to; i++) {
      total += factors[i] * numbers[order[i]];
    }
    return total;
  }

  /** The sum of some numbers, by row, over each cell. */
  static double[] totals(byte[] cellOf, float[] numbers) {
    double[] totals = new double[TreeLevel.MAX_LEAVES];
    for (int r = 0; r < cellOf.length; r++) {
      totals[cellOf[r] & 0xFF] += numbers[r];
    }
    return totals;
  }

  /** The sum of their squares, over one cell. */
  double squares(float[] numbers, int cell) {
    double total = 0;
    for (int i = starts[cell], to = starts[cell + 1]; i < to; i++) {
      double number = factors[i] * numbers[order[i]];
      total += number * number;
    }
    return total;
  }

  /** Turns counts into running totals, and returns a copy. */
  private static int[] accumulate(int[] counts) {
    for (int c = 1; c < counts.length; c++) {
      counts[c] += counts[c - 1];
    }
    return counts.clone();
  }
}
