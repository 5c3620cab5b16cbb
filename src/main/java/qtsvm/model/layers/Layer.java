package qtsvm.model.layers;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A tree of cells. Node 0 is the root, and a node comes before its children. A tree of one cell has
 * no nodes.
 *
 * @param columns by node: the column that it splits on
 * @param goesLeft by node: {@link #WORDS} words, with a bit for each bin. Thresholds, sets of
 *     categories and the side of a missing value all take this one form
 * @param children by node: the left and then the right, where a negative c stands for cell ~c
 */
public record Layer(int[] columns, long[] goesLeft, int[] children, List<Cell> cells)
    implements Serializable {
  public static final int WORDS = Binning.MAX_BINS / Long.SIZE;

  /** Where every row starts, written as a child is. */
  public int root() {
    return columns.length == 0 ? ~0 : 0;
  }

  /** 1 if a row with this bin goes left at the node, and 0 if it goes right. */
  public int left(int node, int bin) {
    return (int) (goesLeft[WORDS * node + (bin >> 6)] >>> bin) & 1;
  }

  /** The same layer in a model whose columns have other numbers. */
  Layer renumbered(IntUnaryOperator column) {
    return new Layer(
        Arrays.stream(columns).map(column).toArray(),
        goesLeft,
        children,
        cells.stream().map(cell -> cell.renumbered(column)).toList());
  }

  /** The same tree with other cells. */
  public Layer withCells(List<Cell> others) {
    return new Layer(columns, goesLeft, children, others);
  }

  /** The same layer with every output multiplied by {@code factor}. */
  public Layer times(double factor) {
    return withCells(cells.stream().map(cell -> cell.times(factor)).toList());
  }

  /**
   * Adds each column's share in one output. A split has the change that it makes in the mean of the
   * cells' constants, and the quadric goes to its inputs.
   */
  void addShares(int output, int[] bins, double[] values, double[] byColumn) {

    int nodes = columns.length;
    double[] weights = new double[nodes + cells.size()];
    double[] sums = new double[weights.length];
    for (int c = 0; c < cells.size(); c++) {
      weights[nodes + c] = cells.get(c).share();
      sums[nodes + c] = weights[nodes + c] * cells.get(c).constants()[output];
    }
    for (int i = children.length - 1; i >= 0; i--) {
      weights[i / 2] += weights[place(children[i])];
      sums[i / 2] += sums[place(children[i])];
    }
    int at = root();
    for (; at >= 0; at = next(at, bins)) {
      int child = place(next(at, bins));
      byColumn[columns[at]] += sums[child] / weights[child] - sums[at] / weights[at];
    }
    cells.get(~at).addShares(output, values, byColumn);
  }

  private int next(int node, int[] bins) {
    return children[2 * node + 1 - left(node, bins[columns[node]])];
  }

  /** A child's index, where the cells are counted after the nodes. */
  public int place(int child) {
    return child < 0 ? columns.length + ~child : child;
  }
}
