package qtsvm.train.layers.bins;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import qtsvm.model.layers.BinFinder;
import qtsvm.model.layers.Layers;
import qtsvm.train.rows.Block;

/**
 * Many blocks' rows as the layers read them.
 *
 * @param bins by column and row
 * @param classes counted among the labels that have rows
 * @param weights 0 for a row whose label is not among those
 * @param twin by output and row: the twin surfaces' logits
 */
public record BinnedRows(
    byte[][] bins,
    short[] classes,
    double[] weights,
    boolean[] verified,
    long[] hashes,
    double[][] twin)
    implements Serializable {

  /**
   * Turns blocks into such rows.
   *
   * @param labels those that have rows, ascending
   * @param unit the weight that counts as one row
   * @param logits a block's twin logits, by row and label
   */
  public record Packer(ColumnSet columns, int[] labels, double unit, Logits logits)
      implements Serializable {
    /** The rows of all the blocks, in order. On the driver it takes all the cores. */
    public BinnedRows pack(List<Block> blocks, boolean onDriver) {
      int[] starts = new int[blocks.size() + 1];
      Arrays.setAll(starts, b -> b == 0 ? 0 : starts[b - 1] + blocks.get(b - 1).rows());
      BinnedRows rows =
          empty(columns.columns().size(), Layers.outputs(labels.length), starts[blocks.size()]);
      List<BinFinder> finders = columns.finders();
      IntStream each = IntStream.range(0, blocks.size());
      (onDriver ? each.parallel() : each)
          .forEach(
              b -> {
                columns.bin(blocks.get(b), finders, rows.bins, starts[b]);
                fill(rows, blocks.get(b), starts[b]);
              });
      return rows;
    }

    private void fill(BinnedRows rows, Block block, int at) {
      double[][] raw = logits.apply(block);
      for (int r = 0; r < block.rows(); r++) {
        int rowClass = Arrays.binarySearch(labels, block.label(r));
        rows.classes[at + r] = (short) Math.max(0, rowClass);
        rows.weights[at + r] = rowClass < 0 ? 0 : block.weight(r) / unit;
        rows.verified[at + r] = block.isVerified(r);
        rows.hashes[at + r] = block.hash(r);
        for (int k = 0; k < rows.twin.length; k++) {
          rows.twin[k][at + r] =
              labels.length == 2 ? raw[r][labels[1]] - raw[r][labels[0]] : raw[r][labels[k]];
        }
      }
    }
  }

  /** A block's logits, by row and label. */
  public interface Logits extends Function<Block, double[][]>, Serializable {}

  public int size() {
    return classes.length;
  }

  /** The number of logits that a row has. */
  public int outputs() {
    return twin.length;
  }

  /** A copy of these rows, which may repeat. */
  public BinnedRows select(int[] rows) {
    BinnedRows copy = empty(bins.length, outputs(), rows.length);
    for (int r = 0; r < rows.length; r++) {
      for (int j = 0; j < bins.length; j++) {
        copy.bins[j][r] = bins[j][rows[r]];
      }
      for (int k = 0; k < twin.length; k++) {
        copy.twin[k][r] = twin[k][rows[r]];
      }
      copy.classes[r] = classes[rows[r]];
      copy.weights[r] = weights[rows[r]];
      copy.verified[r] = verified[rows[r]];
      copy.hashes[r] = hashes[rows[r]];
    }
    return copy;
  }

  private static BinnedRows empty(int columns, int outputs, int size) {
    return new BinnedRows(
        new byte[columns][size],
        new short[size],
        new double[size],
        new boolean[size],
        new long[size],
        new double[outputs][size]);
  }
}
