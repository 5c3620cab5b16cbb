package qtsvm.train.layers.bins;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import qtsvm.model.layers.Layers;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.BlockBuilder;
import qtsvm.train.rows.Holdout;

/**
 * Bins rows, and regroups them into chunks by their hashes. A chunk is sorted and has its copies
 * merged, so it is the same for any order, partitioning or repetition of the rows.
 *
 * @param labels those that have rows, ascending
 * @param unit the weight that counts as one row
 * @param chunks how many there are
 * @param heavy by class: a row of more than this many units is never held out: it would rule the
 *     verdict, and is too common in new data to go unlearnt
 * @param counts whether the rows are a {@link CountTable}
 */
public record Chunker(
    ColumnSet columns,
    int[] labels,
    double unit,
    Logits start,
    Holdout holdout,
    int chunks,
    double[] heavy,
    boolean counts)
    implements Serializable {
  /** A block's logits, by row and label. */
  public interface Logits extends Function<Block, double[][]>, Serializable {}

  /** One piece for each part. A chunk's rows all go to one part. */
  public List<BinnedRows> deal(List<Block> blocks, boolean validation, int parts) {
    BinnedRows rows =
        BinnedRows.empty(
            columns.columns().size(),
            Layers.outputs(labels.length),
            blocks.stream().mapToInt(Block::rows).sum());
    for (int b = 0, at = 0; b < blocks.size(); at += blocks.get(b++).rows()) {
      columns.bin(blocks.get(b), validation ? null : holdout, rows.bins(), at);
      fill(rows, blocks.get(b), validation, at);
    }
    return Arrays.stream(byChunk(rows, parts)).map(rows::select).toList();
  }

  /** The chunks that have rows among these pieces. */
  public List<BinnedRows> gather(List<BinnedRows> pieces) {
    BinnedRows rows = BinnedRows.join(pieces);
    int[][] members = byChunk(rows, chunks);
    return IntStream.range(0, chunks)
        .filter(chunk -> members[chunk].length > 0)
        .mapToObj(chunk -> settle(rows.distinct(members[chunk])).asChunk(chunk))
        .toList();
  }

  private BinnedRows settle(BinnedRows merged) {
    BinnedRows rows = counts ? CountTable.dealt(merged, holdout) : merged;
    for (int r = 0; r < rows.size(); r++) {
      rows.weights()[r] = (float) (rows.weights()[r] / unit);
      rows.folds()[r] =
          rows.weights()[r] > heavy[rows.classes()[r]] ? Holdout.NONE : rows.folds()[r];
    }
    return rows;
  }

  /** The rows of positive weight, by the remainder of their chunk's number. */
  private int[][] byChunk(BinnedRows rows, int divisor) {
    int[] places = new int[rows.size()];
    int[] sizes = new int[divisor + 1];
    for (int r = 0; r < places.length; r++) {
      int chunk = (int) (((BlockBuilder.mix(rows.keys()[r] + 1) >>> 32) * chunks) >>> 32);
      places[r] = rows.weights()[r] > 0 ? chunk % divisor : divisor;
      sizes[places[r]]++;
    }
    int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int r = places.length - 1; r >= 0; r--) {
      members[places[r]][--sizes[places[r]]] = r;
    }
    return Arrays.copyOf(members, divisor);
  }

  private void fill(BinnedRows rows, Block block, boolean validation, int at) {
    double[][] raw = start.apply(block);
    for (int r = 0; r < block.rows(); r++) {
      int rowClass = Arrays.binarySearch(labels, block.label(r));
      rows.classes()[at + r] = (short) Math.max(0, rowClass);
      rows.weights()[at + r] = rowClass < 0 ? 0 : (float) block.weight(r);
      rows.verified()[at + r] = block.isVerified(r);
      rows.folds()[at + r] = (byte) (validation ? 0 : holdout.heldOutFold(block, r));
      rows.keys()[at + r] =
          block.hash(r)
              + 4L * block.label(r)
              + (block.isVerified(r) ? 1 : 0)
              + (validation ? 2 : 0);
      for (int k = 0; k < rows.outputs(); k++) {
        rows.start()[k][at + r] =
            (float)
                (labels.length == 2 ? raw[r][labels[1]] - raw[r][labels[0]] : raw[r][labels[k]]);
      }
    }
  }
}
