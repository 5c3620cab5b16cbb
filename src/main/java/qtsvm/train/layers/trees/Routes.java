package qtsvm.train.layers.trees;

import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.BinnedRows;

/**
 * Rows grouped by their cell, so that the kernels can run along each cell's rows.
 *
 * @param order the rows, ascending within each cell
 * @param from by cell: where its rows begin
 * @param to by cell: where they end
 */
public record Routes(int[] order, int[] from, int[] to) {
  /** Sends the rows down the tree. */
  public static Routes of(Layer tree, BinnedRows rows) {
    int cells = tree.columns().length + 1;
    Routes routes = new Routes(new int[rows.size()], new int[cells], new int[cells]);
    for (int r = 0; r < routes.order.length; r++) {
      routes.order[r] = r;
    }
    routes.descend(tree, rows, tree.root(), 0, rows.size(), new int[rows.size()]);
    return routes;
  }

  public int size(int cell) {
    return to[cell] - from[cell];
  }

  /**
   * Moves the rows that go left to the front of a range, and returns where the others begin. Both
   * keep their order, and no branch depends on a row.
   *
   * @param at where the split's bits begin in {@code goesLeft}
   */
  static int part(
      int[] order, int from, int to, byte[] bins, long[] goesLeft, int at, int[] spare) {
    int left = from;
    for (int i = from; i < to; i++) {
      int row = order[i];
      int bin = bins[row] & 0xFF;
      order[left] = row;
      spare[i - left] = row;
      left += (int) (goesLeft[at + (bin >> 6)] >>> bin) & 1;
    }
    System.arraycopy(spare, 0, order, left, to - left);
    return left;
  }

  private void descend(Layer tree, BinnedRows rows, int node, int start, int end, int[] spare) {
    if (node < 0) {
      from[~node] = start;
      to[~node] = end;
      return;
    }
    byte[] bins = rows.bins()[tree.columns()[node]];
    int middle = part(order, start, end, bins, tree.goesLeft(), Layer.WORDS * node, spare);
    descend(tree, rows, tree.children()[2 * node], start, middle, spare);
    descend(tree, rows, tree.children()[2 * node + 1], middle, end, spare);
  }
}
