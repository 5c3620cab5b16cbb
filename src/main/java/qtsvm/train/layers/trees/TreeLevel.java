package qtsvm.train.layers.trees;

import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import qtsvm.model.layers.Binning;
import qtsvm.train.layers.bins.BinnedRows;

/** The splits that one pass adds to a tree. */
public record TreeLevel(List<Move> moves) implements Serializable {
  /** A leaf's number fits in a byte. */
  public static final int MAX_LEAVES = 256;

  /** No splits. */
  public static final TreeLevel NONE = new TreeLevel(List.of());

  /**
   * One split. The rows that go left keep their leaf's number.
   *
   * @param turn how many of this level's splits lie above it
   * @param goesLeft a bit for each bin
   */
  public record Move(int turn, int leaf, int right, int column, long[] goesLeft)
      implements Serializable {}

  /** Each row's leaf after these splits. */
  public byte[] descend(BinnedRows rows, byte[] before) {
    if (moves.isEmpty()) {
      return before;
    }
    byte[] leaves = before.clone();
    int[] moving = new int[leaves.length];
    int count = -1;
    for (List<Move> turn :
        moves.stream()
            .collect(Collectors.groupingBy(Move::turn, TreeMap::new, Collectors.toList()))
            .values()) {
      count = select(turn, leaves, moving, count);
      sweep(turn, rows.bins(), leaves, moving, count);
    }
    return leaves;
  }

  /**
   * Keeps those of the first {@code count} rows whose leaves these splits part, and returns how
   * many. A negative count stands for all rows. Later turns part only what earlier ones have.
   */
  private static int select(List<Move> moves, byte[] leaves, int[] rows, int count) {
    int[] splits = new int[MAX_LEAVES];
    moves.forEach(move -> splits[move.leaf] = 1);
    int kept = 0;
    for (int r = 0; r < leaves.length && count < 0; r++) {
      rows[kept] = r;
      kept += splits[leaves[r] & 0xFF];
    }
    for (int i = 0; i < count; i++) {
      int r = rows[i];
      rows[kept] = r;
      kept += splits[leaves[r] & 0xFF];
    }
    return kept;
  }

  /** One sweep for any number of splits of different leaves. No branch depends on a row. */
  private static void sweep(List<Move> moves, byte[][] bins, byte[] leaves, int[] rows, int count) {
    byte[][] binsOf = new byte[MAX_LEAVES][];
    int[] startOf = new int[MAX_LEAVES];
    // By split and bin, what is added to the leaf's number.
    byte[] steps = new byte[moves.size() * Binning.MAX_BINS];
    for (int s = 0; s < moves.size(); s++) {
      Move move = moves.get(s);
      int start = s * Binning.MAX_BINS;
      binsOf[move.leaf] = bins[move.column];
      startOf[move.leaf] = start;
      for (int bin = 0; bin < Binning.MAX_BINS; bin++) {
        int left = (int) (move.goesLeft[bin >> 6] >>> bin) & 1;
        steps[start + bin] = (byte) ((move.right - move.leaf) & (left - 1));
      }
    }
    for (int i = 0; i < count; i++) {
      int r = rows[i];
      int leaf = leaves[r] & 0xFF;
      leaves[r] = (byte) (leaf + steps[startOf[leaf] + (binsOf[leaf][r] & 0xFF)]);
    }
  }
}
