package qtsvm.train.rows;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import qtsvm.model.FeatureRow;
import qtsvm.train.settings.Capacity;

/** A growing list of rows, as their non-zeros in flat arrays. */
public final class RowBuffer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** In {@link #given}: nobody has checked this row. */
  public static final int UNVERIFIED = -1;

  public final int features;
  public int rows;
  public int entries;

  /** Row r's entries are at [starts[r], starts[r + 1]). */
  public int[] starts = new int[1];

  public int[] indices = new int[0];
  public double[] values = new double[0];
  public short[] labels = new short[0];
  public long[] hashes = new long[0];
  public double[] weights = new double[0];

  /** For a verified row, whose true class is in {@link #labels}, the label that it came with. */
  public short[] given = new short[0];

  /** A hash of each row's group, or its own where there are no groups. */
  public long[] groups = new long[0];

  /** Each row's time, or 0 where there are none. */
  public double[] times = new double[0];

  /** How many equal rows were merged into each. */
  public long[] copies = new long[0];

  public RowBuffer(int features) {
    this.features = features;
  }

  /** Adds the non-zeros of a whole row to the open one. */
  public void addEntries(FeatureRow row) {
    reserve(row.size());
    double[] source = row.values();
    int at = entries;
    for (int k = 0; k < source.length; k++) {
      indices[at] = row.index(k);
      values[at] = source[k];
      at += source[k] != 0 ? 1 : 0;
    }
    entries = at;
  }

  /** Whether someone has checked the row's label. */
  public boolean isVerified(int row) {
    return given[row] != UNVERIFIED;
  }

  /** Equal for rows that may be merged, and next to that of the same features with other labels. */
  public long key(int row) {
    return hashes[row] + labels[row] + (given[row] + 1L) * Capacity.MAX_CLASSES;
  }

  /** Closes the open row, as a group of its own with no time. */
  public void endRow(int label, int givenLabel, long hash, double weight) {
    if (rows == labels.length) {
      labels = Arrays.copyOf(labels, grown(rows));
      given = Arrays.copyOf(given, labels.length);
      copies = Arrays.copyOf(copies, labels.length);
      hashes = Arrays.copyOf(hashes, labels.length);
      weights = Arrays.copyOf(weights, labels.length);
      groups = Arrays.copyOf(groups, labels.length);
      times = Arrays.copyOf(times, labels.length);
      starts = Arrays.copyOf(starts, labels.length + 1);
    }
    labels[rows] = (short) label;
    given[rows] = (short) givenLabel;
    copies[rows] = 1;
    hashes[rows] = hash;
    groups[rows] = hash;
    times[rows] = 0;
    weights[rows++] = weight;
    starts[rows] = entries;
  }

  /** Appends a row of another table, with a new weight. */
  public void addRow(RowBuffer source, int row, double weight) {
    int size = source.starts[row + 1] - source.starts[row];
    reserve(size);
    System.arraycopy(source.indices, source.starts[row], indices, entries, size);
    System.arraycopy(source.values, source.starts[row], values, entries, size);
    entries += size;
    endRow(source.labels[row], source.given[row], source.hashes[row], weight);
    copies[rows - 1] = source.copies[row];
    place(source.groups[row], source.times[row]);
  }

  /** Gives the last row its group and its time. */
  public void place(long group, double time) {
    groups[rows - 1] = group;
    times[rows - 1] = time;
  }

  /** Moves the rows into a block, in whichever form is cheaper, and empties this buffer. */
  public Block drain() {
    Block block =
        entries < Block.SPARSE_SHARE * features * rows
            ? new SparseBlock(this)
            : new DenseBlock(this);
    clear();
    return block;
  }

  public void clear() {
    rows = 0;
    entries = 0;
  }

  /** Rows of non-zeros as dense columns. */
  static double[][] columns(int features, int rows, int[] starts, int[] indices, double[] values) {
    double[][] columns = new double[features][];
    Arrays.setAll(columns, j -> new double[rows]);
    for (int row = 0; row < rows; row++) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        columns[indices[k]][row] = values[k];
      }
    }
    return columns;
  }

  private void reserve(int more) {
    if (entries + more > values.length) {
      indices = Arrays.copyOf(indices, grown(entries + more));
      values = Arrays.copyOf(values, indices.length);
    }
  }

  /** Leaves the room to grow behind. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    indices = Arrays.copyOf(indices, entries);
    values = Arrays.copyOf(values, entries);
    out.defaultWriteObject();
  }

  private static int grown(int size) {
    return size + size / 2 + 16;
  }
}
