package qtsvm.train.rows;

import org.jspecify.annotations.Nullable;
import qtsvm.model.FeatureRow;

/** Packs rows that the caller has validated into blocks. Dense and sparse rows may be mixed. */
public final class BlockBuilder {

  private static final double DEFAULT_MB = 4;
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private final RowBuffer table;
  private final long seed;
  private final double maxBytes;
  private @Nullable Block original;
  private int originalRow;

  /** A {@code maxBlockSizeInMB} of 0 stands for the default. */
  public BlockBuilder(int features, long seed, double maxBlockSizeInMB) {
    this.table = new RowBuffer(features);
    this.seed = mix(seed + GOLDEN);
    this.maxBytes = (maxBlockSizeInMB == 0 ? DEFAULT_MB : maxBlockSizeInMB) * (1 << 20);
  }

  /** Copies a row. One of weight 0 is left out. */
  public void add(FeatureRow row, int label, double weight) {
    add(row, label, RowBuffer.UNVERIFIED, weight);
  }

  /** Copies a row whose label someone has checked, and found to be {@code verifiedLabel}. */
  public void addVerified(FeatureRow row, int givenLabel, int verifiedLabel, double weight) {
    add(row, verifiedLabel, givenLabel, weight);
  }

  /**
   * Gives the row that was last added a time and a group. Rows that differ in either are no longer
   * copies of each other.
   *
   * @param group any hash that the group's rows share, or null if there are no groups
   */
  public void place(@Nullable Long group, double time) {
    int row = table.rows - 1;
    long ofGroup = group == null ? 0 : mix(group + seed);
    table.hashes[row] = mix(table.hashes[row] + ofGroup + mix(Double.doubleToLongBits(time))) >>> 2;
    table.place(group == null ? table.hashes[row] : ofGroup, time);
  }

  /** Until the next call, rows get the hash, the group and the time of this one. */
  public void placeAs(Block block, int row) {
    original = block;
    originalRow = row;
  }

  /** Whether it is time to {@link #build}. */
  public boolean isFull() {
    double cells = (double) table.features * table.rows;
    double bytes = table.entries < Block.SPARSE_SHARE * cells ? 12.0 * table.entries : 8 * cells;
    return table.rows >= Block.MAX_ROWS || bytes >= maxBytes;
  }

  /** Whether no row was added since the last block. */
  public boolean isEmpty() {
    return table.rows == 0;
  }

  /** The rows added since the last block. */
  public Block build() {
    return table.drain();
  }

  /** Hashes the non-zeros alone, so that a row's dense and sparse forms agree. */
  private void add(FeatureRow row, int label, int givenLabel, double weight) {
    if (weight > 0) {
      table.addEntries(row);
      long sum = seed;
      for (int k = table.starts[table.rows]; k < table.entries; k++) {
        sum += mix(Double.doubleToLongBits(table.values[k]) + (table.indices[k] + seed) * GOLDEN);
      }
      table.endRow(
          label,
          givenLabel,
          original == null ? mix(sum) >>> 2 : original.hash(originalRow),
          weight);
      if (original != null) {
        table.place(original.group(originalRow), original.time(originalRow));
      }
    }
  }

  /** The finaliser of SplitMix64. */
  public static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
