package qtsvm.train.layers.cells;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.loss.Gradients;

/**
 * The sums that settle a grown tree's cells before they are solved: each input's mean and spread
 * there, and which outputs are in doubt.
 *
 * @param inputs by cell: the columns that its quadric may read
 * @param scale the integer that stands for 1
 */
public record CellMoments(int[][] inputs, int outputs, double scale) implements Serializable {
  /** An input with less variance than this in a cell is taken to be constant there. */
  private static final double LEAST_VARIANCE = 1e-6;

  /** A cell has its count of rows, their weight, each input's sum and sum of squares, and then: */
  private static final int CURVATURES = 2 + 2 * Cell.MAX_INPUTS;

  /** The length of the sums. */
  public int length() {
    return inputs.length * (CURVATURES + outputs);
  }

  /** Adds a chunk's drawn rows, given the cell of every row. */
  public void add(
      long[] sums,
      BinnedRows rows,
      List<Binning> columns,
      Gradients gradients,
      Gradients.Draw draw,
      byte[] cellOf) {
    CellRows cells = CellRows.of(cellOf, inputs.length, draw);
    int[] order = cells.order();
    for (int c = 0, at = 0; c < inputs.length; c++, at += CURVATURES + outputs) {
      sums[at] += cells.size(c);
      sums[at + 1] += Math.round(scale * cells.total(gradients.weights(), c));
      for (int a = 0; a < inputs[c].length; a++) {
        byte[] bins = rows.bins()[inputs[c][a]];
        double[] values = columns.get(inputs[c][a]).values();
        double sum = 0;
        double squares = 0;
        for (int i = cells.starts()[c], to = cells.starts()[c + 1]; i < to; i++) {
          double value = values[bins[order[i]] & 0xFF];
          sum += value;
          squares += value * value;
        }
        sums[at + 2 + 2 * a] += Math.round(scale * sum);
        sums[at + 3 + 2 * a] += Math.round(scale * squares);
      }
      for (int k = 0; k < outputs; k++) {
        sums[at + CURVATURES + k] += Math.round(scale * cells.total(gradients.curvature()[k], c));
      }
    }
  }

  /** How many drawn rows fell in each cell. */
  public long[] rows(long[] sums) {
    return IntStream.range(0, inputs.length)
        .mapToLong(c -> sums[c * (CURVATURES + outputs)])
        .toArray();
  }

  /**
   * The cells, with no coefficients yet.
   *
   * @param inDoubt an output with less curvature than this in a cell gets only a constant
   * @param weight of all rows
   */
  public List<Cell> cells(long[] sums, double inDoubt, double weight) {
    return IntStream.range(0, inputs.length).mapToObj(c -> cell(sums, c, inDoubt, weight)).toList();
  }

  private Cell cell(long[] sums, int c, double inDoubt, double weight) {
    int at = c * (CURVATURES + outputs);
    int[] curved =
        IntStream.range(0, outputs)
            .filter(k -> sums[at + CURVATURES + k] > inDoubt * scale)
            .toArray();
    int[] kept = new int[inputs[c].length];
    float[] centres = new float[kept.length];
    float[] scales = new float[kept.length];
    int count = 0;
    for (int a = 0; a < kept.length && curved.length > 0; a++) {
      double mean = sums[at + 2 + 2 * a] / scale / sums[at];
      double variance = sums[at + 3 + 2 * a] / scale / sums[at] - mean * mean;
      if (variance > LEAST_VARIANCE) {
        kept[count] = inputs[c][a];
        centres[count] = (float) mean;
        scales[count++] = (float) (1 / Math.sqrt(variance));
      }
    }
    return new Cell(
        Arrays.copyOf(kept, count),
        Arrays.copyOf(centres, count),
        Arrays.copyOf(scales, count),
        new float[0],
        count == 0 ? new int[0] : curved,
        new float[0],
        (float) (Math.max(1, sums[at + 1] / scale) / weight));
  }
}
