package qtsvm.train.sample;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import qtsvm.train.rows.RowBuffer;

/**
 * Some columns of the sample, as their non-zeros in the sample's order. The i-th column's entries
 * are at [starts[i], starts[i + 1]).
 */
record SampleColumns(int[] starts, int[] rows, double[] values) {
  /** These columns, which ascend. */
  static SampleColumns of(DriverSample sample, int[] columns) {
    RowBuffer table = sample.table();
    IntUnaryOperator place =
        column -> columns.length == table.features ? column : Arrays.binarySearch(columns, column);
    int[] starts = new int[columns.length + 1];
    for (int row : sample.order()) {
      for (int k = table.starts[row]; k < table.starts[row + 1]; k++) {
        int i = place.applyAsInt(table.indices[k]);
        if (i >= 0) {
          starts[i + 1]++;
        }
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] rows = new int[starts[columns.length]];
    double[] values = new double[rows.length];
    for (int row : sample.order()) {
      for (int k = table.starts[row]; k < table.starts[row + 1]; k++) {
        int i = place.applyAsInt(table.indices[k]);
        if (i >= 0) {
          rows[next[i]] = row;
          values[next[i]++] = table.values[k];
        }
      }
    }
    return new SampleColumns(starts, rows, values);
  }
}
