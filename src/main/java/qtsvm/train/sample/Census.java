package qtsvm.train.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import qtsvm.model.Encoding;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.Pass;
import qtsvm.train.rows.SparseBlock;
import qtsvm.train.settings.Capacity;
import qtsvm.train.settings.ColumnFacts;

/**
 * What the first pass learns: the size and range of the data, and which rows to sample. A sample is
 * shared evenly between the classes. It also takes the verified rows and a few non-zeros of every
 * column, so that neither a rare class nor a rare column is missed.
 */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Every sample holds all verified rows up to this many, and else a uniform draw of this many. */
  static final int VERIFIED_ROWS = 10_000;

  private static final int ROWS_PER_COLUMN = 64;

  private final Taking taking;
  private final ColumnTally tally = new ColumnTally();
  private final LeastHashes verified = new LeastHashes(VERIFIED_ROWS);

  /** -1 until a row is seen. */
  private int features = -1;

  private long rows;
  private double weight;
  private long nonZeros;
  private long missingCells;

  /** By label. */
  private LeastHashes[] classes = new LeastHashes[0];

  /** By feature, over the rows where it is not zero. Empty for very many features. */
  private LeastHashes[] columns = new LeastHashes[0];

  private Census(Taking taking) {
    this.taking = taking;
  }

  /**
   * The pass itself.
   *
   * @param sampleRows the size of the largest sample that will be drawn
   * @param columnRows the most rows that the columns may add to a sample
   */
  record Taking(ColumnFacts facts, int sampleRows, int columnRows) implements Pass<Census> {
    @Override
    public Census empty() {
      return new Census(this);
    }

    @Override
    public void add(Census sum, Block block) {
      sum.add(block);
    }

    @Override
    public Census merge(Census left, Census right) {
      return left.merge(right);
    }

    @Override
    public long resultBytes() {
      return 32L * sampleRows + (1 << 16);
    }
  }

  /** The length of a row. */
  public int features() {
    return features;
  }

  /** The number of rows. */
  public long rows() {
    return rows;
  }

  /** The sum of their weights. */
  public double weight() {
    return weight;
  }

  /** The number of values that are NaN. */
  public long missingCells() {
    return missingCells;
  }

  /** The labels that have rows, ascending. */
  public int[] labels() {
    return IntStream.range(0, classes.length).filter(label -> classes[label].size() > 0).toArray();
  }

  /** The mean number of non-zeros in a row. */
  double nonZerosPerRow() {
    return (double) nonZeros / rows;
  }

  /** What the metadata says. */
  public ColumnFacts facts() {
    return taking.facts;
  }

  /** Whether the metadata says that every feature is a category. */
  boolean isAllNominal() {
    return IntStream.range(0, features).allMatch(column -> facts().categories(column) > 0);
  }

  ColumnTally tally() {
    return tally;
  }

  /** The least value of a quantity. */
  double min(int column) {
    double least = tally.least(ColumnTally.key(column, Encoding.VALUE));
    return hasZeros(column) ? Math.min(0, least) : least;
  }

  double max(int column) {
    double greatest = tally.greatest(ColumnTally.key(column, Encoding.VALUE));
    return hasZeros(column) ? Math.max(0, greatest) : greatest;
  }

  private boolean hasZeros(int column) {
    return tally.count(ColumnTally.key(column, Encoding.VALUE))
            + tally.count(ColumnTally.key(column, Encoding.MISSING))
        < rows;
  }

  /** The rows of a sample in which the classes have at most {@code total} together. */
  Selection select(int total) {
    int quota = quota(total);
    long[] bounds = Arrays.stream(classes).mapToLong(sample -> sample.bound(quota)).toArray();
    int[] sizes =
        Arrays.stream(classes).mapToInt(sample -> Math.min(quota, sample.size())).toArray();
    return new Selection(
        bounds,
        Arrays.stream(columns).mapToLong(LeastHashes::bound).toArray(),
        verified.bound(),
        Arrays.stream(sizes).sum() + verified.size(),
        IntStream.range(0, sizes.length)
            .mapToDouble(k -> sizes[k] * ((double) LeastHashes.ALL / bounds[k]))
            .sum());
  }

  /** The largest q for which the sum of min(size, q) is within the total, but at least 1. */
  static int evenQuota(int[] sizes, int total) {
    int[] ascending = Arrays.stream(sizes).sorted().toArray();
    int left = total;
    for (int i = 0; i < ascending.length; i++) {
      int share = left / (ascending.length - i);
      if (ascending[i] > share) {
        return Math.max(1, share);
      }
      left -= ascending[i];
    }
    return total;
  }

  private int quota(int total) {
    return evenQuota(Arrays.stream(classes).mapToInt(LeastHashes::size).toArray(), total);
  }

  private void limit() {
    int quota = quota(taking.sampleRows);
    for (LeastHashes sample : classes) {
      sample.limit(quota);
    }
  }

  private void add(Block block) {
    expect(block.features());
    rows += block.rows();
    for (int row = 0; row < block.rows(); row++) {
      weight += block.weight(row);
      sampleOf(block.label(row)).add(block.hash(row));
      if (block.isVerified(row)) {
        verified.add(block.hash(row));
      }
    }
    if (block instanceof SparseBlock sparse) {
      for (int row = 0; row < block.rows(); row++) {
        for (int k = sparse.starts()[row]; k < sparse.starts()[row + 1]; k++) {
          addEntry(block, row, sparse.indices()[k], sparse.values()[k]);
        }
      }
    } else {
      for (int j = 0; j < features; j++) {
        addColumn(block, j);
      }
    }
    if (Arrays.stream(classes).mapToInt(LeastHashes::buffered).sum() > 3L * taking.sampleRows) {
      limit();
    }
  }

  private void addEntry(Block block, int row, int column, double value) {
    boolean missing = Double.isNaN(value);
    nonZeros++;
    missingCells += missing ? 1 : 0;
    tally.add(
        ColumnTally.key(column, missing ? Encoding.MISSING : Encoding.VALUE),
        1,
        block.weight(row),
        value,
        value);
    if (value == (int) value && value > 0 && value < facts().categories(column)) {
      tally.add(ColumnTally.key(column, (int) value), 1, block.weight(row), value, value);
    }
    if (columns.length > 0) {
      columns[column].add(block.hash(row));
    }
  }

  /** As {@link #addEntry} for each non-zero, with a quantity's sums in registers. */
  private void addColumn(Block block, int column) {
    double[] values = block.columns()[column];
    boolean nominal = facts().categories(column) > 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    double sum = 0;
    int count = 0;
    for (int row = 0; row < values.length; row++) {
      double value = values[row];
      if (value != 0 && (nominal || Double.isNaN(value))) {
        addEntry(block, row, column, value);
      } else if (value != 0) {
        count++;
        sum += block.weight(row);
        low = value < low ? value : low;
        high = value > high ? value : high;
        if (columns.length > 0) {
          columns[column].add(block.hash(row));
        }
      }
    }
    nonZeros += count;
    if (count > 0) {
      tally.add(ColumnTally.key(column, Encoding.VALUE), count, sum, low, high);
    }
  }

  private Census merge(Census other) {
    if (other.rows == 0) {
      return this;
    }
    expect(other.features);
    rows += other.rows;
    weight += other.weight;
    nonZeros += other.nonZeros;
    missingCells += other.missingCells;
    tally.merge(other.tally);
    verified.merge(other.verified);
    for (int label = 0; label < other.classes.length; label++) {
      sampleOf(label).merge(other.classes[label]);
    }
    for (int j = 0; j < columns.length; j++) {
      columns[j].merge(other.columns[j]);
    }
    limit();
    return this;
  }

  private LeastHashes sampleOf(int label) {
    for (int next = classes.length; next <= label; next++) {
      classes = Arrays.copyOf(classes, next + 1);
      classes[next] = new LeastHashes(taking.sampleRows);
    }
    return classes[label];
  }

  private void expect(int width) {
    if (features < 0) {
      features = width;
      int quota = Math.max(1, Math.min(ROWS_PER_COLUMN, taking.columnRows / Math.max(1, width)));
      columns = new LeastHashes[width < Capacity.MAX_TERMS ? width : 0];
      Arrays.setAll(columns, j -> new LeastHashes(quota));
    } else if (features != width) {
      throw new IllegalArgumentException(
          "the feature vectors differ in size, with %d and %d features: give every row the same columns"
              .formatted(Math.min(features, width), Math.max(features, width)));
    }
  }
}
