package qtsvm.train.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import qtsvm.train.rows.RowBuffer;

/**
 * Which rows a sample takes: those whose hash is under any bound that applies to them.
 *
 * @param classBounds by label
 * @param columnBounds by feature, for the rows where it is not zero; or empty
 * @param verifiedBound for the verified rows
 * @param size about how many rows that is, without the columns'
 * @param distinctRows of the data, estimated where they outnumber the sample
 */
record Selection(
    long[] classBounds, long[] columnBounds, long verifiedBound, int size, double distinctRows)
    implements Serializable {
  /** The hash under which this row would be drawn. */
  long bound(RowBuffer table, int row) {
    long bound =
        Math.max(classBounds[table.labels[row]], table.isVerified(row) ? verifiedBound : 0);
    for (int k = table.starts[row]; k < table.starts[row + 1] && columnBounds.length > 0; k++) {
      bound = Math.max(bound, columnBounds[table.indices[k]]);
    }
    return bound;
  }

  /** The sample, from rows that include it and all differ. */
  DriverSample of(RowBuffer table) {
    double[] standsFor = new double[table.rows];
    for (int row = 0; row < table.rows; row++) {
      long bound = bound(table, row);
      standsFor[row] =
          table.hashes[row] < bound ? table.weights[row] * ((double) LeastHashes.ALL / bound) : 0;
    }
    int[] rows = IntStream.range(0, table.rows).filter(row -> standsFor[row] > 0).toArray();
    long[] keys = Arrays.stream(rows).mapToLong(table::key).toArray();
    LeastHashes.sort(keys, keys.length);
    int[] order = new int[rows.length];
    for (int row : rows) {
      order[Arrays.binarySearch(keys, table.key(row))] = row;
    }
    return new DriverSample(table, order, standsFor, isComplete());
  }

  /** Whether it takes every row. */
  boolean isComplete() {
    return Arrays.stream(classBounds).allMatch(bound -> bound == LeastHashes.ALL);
  }
}
