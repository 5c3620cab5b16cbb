package qtsvm.train.layers.bins;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import qtsvm.train.rows.Holdout;

/**
 * Rows as the layers read them.
 *
 * @param index where these rows are a chunk, its number
 * @param bins by column and row
 * @param classes counted among the labels that have rows
 * @param folds in which each is held out, or {@link Holdout#NONE}
 * @param keys equal for copies of a row. A chunk has no copies, and keeps none
 * @param start by output and row: the logits that the layers start from
 */
public record BinnedRows(
    int index,
    byte[][] bins,
    short[] classes,
    float[] weights,
    boolean[] verified,
    byte[] folds,
    long[] keys,
    float[][] start)
    implements Serializable {
  /** Rows of zeros, to be filled in. */
  public static BinnedRows empty(int columns, int outputs, int size) {
    return new BinnedRows(
        0,
        new byte[columns][size],
        new short[size],
        new float[size],
        new boolean[size],
        new byte[size],
        new long[size],
        new float[outputs][size]);
  }

  public int size() {
    return classes.length;
  }

  /** The number of logits that a row has. */
  public int outputs() {
    return start.length;
  }

  /** The weights, but 0 in this fold. */
  public float[] trainingWeights(int fold) {
    float[] result = weights.clone();
    for (int r = 0; r < result.length && fold != Holdout.NONE; r++) {
      // 0 in the fold and else 1, with no branch to mispredict.
      result[r] *= -((folds[r] ^ fold) & 0xFF) >>> 31;
    }
    return result;
  }

  /** A copy of these rows, which may repeat. */
  public BinnedRows select(int[] rows) {
    BinnedRows copy = empty(bins.length, outputs(), rows.length);
    for (int j = 0; j < bins.length; j++) {
      byte[] from = bins[j];
      byte[] to = copy.bins[j];
      for (int r = 0; r < rows.length; r++) {
        to[r] = from[rows[r]];
      }
    }
    for (int k = 0; k < start.length; k++) {
      for (int r = 0; r < rows.length; r++) {
        copy.start[k][r] = start[k][rows[r]];
      }
    }
    for (int r = 0; r < rows.length; r++) {
      copy.classes[r] = classes[rows[r]];
      copy.weights[r] = weights[rows[r]];
      copy.verified[r] = verified[rows[r]];
      copy.folds[r] = folds[rows[r]];
      copy.keys[r] = keys[rows[r]];
    }
    return copy;
  }

  /** The rows of all the pieces, of which there is at least one. */
  public static BinnedRows join(List<BinnedRows> pieces) {
    BinnedRows first = pieces.get(0);
    BinnedRows all =
        empty(first.bins.length, first.outputs(), pieces.stream().mapToInt(BinnedRows::size).sum());
    int at = 0;
    for (BinnedRows piece : pieces) {
      int size = piece.size();
      for (int j = 0; j < all.bins.length; j++) {
        System.arraycopy(piece.bins[j], 0, all.bins[j], at, size);
      }
      for (int k = 0; k < all.start.length; k++) {
        System.arraycopy(piece.start[k], 0, all.start[k], at, size);
      }
      System.arraycopy(piece.classes, 0, all.classes, at, size);
      System.arraycopy(piece.weights, 0, all.weights, at, size);
      System.arraycopy(piece.verified, 0, all.verified, at, size);
      System.arraycopy(piece.folds, 0, all.folds, at, size);
      System.arraycopy(piece.keys, 0, all.keys, at, size);
      at += size;
    }
    return all;
  }

  /** Some rows in the order of their keys, with the copies of each merged into one weight. */
  BinnedRows distinct(int[] rows) {
    long[] sorted = new long[rows.length];
    Arrays.setAll(sorted, i -> keys[rows[i]]);
    Arrays.sort(sorted);
    int count = 0;
    for (long key : sorted) {
      if (count == 0 || key != sorted[count - 1]) {
        sorted[count++] = key;
      }
    }
    int[] kept = new int[count];
    double[] sums = new double[count];
    for (int row : rows) {
      int place = Arrays.binarySearch(sorted, 0, count, keys[row]);
      kept[place] = row;
      sums[place] += weights[row];
    }
    BinnedRows merged = select(kept);
    for (int r = 0; r < count; r++) {
      merged.weights[r] = (float) sums[r];
    }
    return merged;
  }

  /** The same rows as the chunk of this number. */
  BinnedRows asChunk(int number) {
    return new BinnedRows(number, bins, classes, weights, verified, folds, new long[0], start);
  }
}
