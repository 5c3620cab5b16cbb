package qtsvm.model.layers;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The layers laid out for scoring one row quickly. All trees share one array, and a cell's numbers
 * lie together. A quadric is padded to {@link Cell#MAX_INPUTS} inputs so that no loop depends on
 * the cell.
 */
final class FlatLayers {
  private static final int INPUTS = Cell.MAX_INPUTS;
  private static final int TERMS = Cell.terms(INPUTS);

  /** Every cell has this many places. */
  private static final int HEAD = 2;

  /** A node has its column, its right child and its left, and 256 bits for the bins. */
  private static final int NODE = 11;

  private static final int RIGHT = 1;
  private static final int BITS = 3;

  private final int outputs;
  private final int[] roots;

  /** A root or child is where a node begins here, or ~ where a cell begins in the next array. */
  private final int[] nodes;

  /** The trees that have a split. */
  private final int[] branching;

  /**
   * By cell: where its numbers begin, and how many outputs are curved. If any are, its inputs and
   * those outputs follow.
   */
  private final int[] cells;

  /**
   * By cell: the constants, and if it is curved, each input's centre and scale and the quadrics.
   */
  private final float[] numbers;

  FlatLayers(List<Layer> layers, int outputs) {
    List<Cell> all = layers.stream().flatMap(layer -> layer.cells().stream()).toList();
    this.outputs = outputs;
    this.roots = new int[layers.size()];
    this.nodes = new int[NODE * layers.stream().mapToInt(layer -> layer.columns().length).sum()];
    this.cells = new int[all.stream().mapToInt(FlatLayers::places).sum()];
    this.numbers = new float[all.stream().mapToInt(FlatLayers::numbers).sum()];
    for (int l = 0, node = 0, place = 0, number = 0; l < roots.length; l++) {
      Layer layer = layers.get(l);
      int[] targets = new int[2 * layer.columns().length + 1];
      for (int n = 0; n < layer.columns().length; n++, node += NODE) {
        targets[n] = node;
      }
      for (int c = 0; c < layer.cells().size(); c++) {
        Cell cell = layer.cells().get(c);
        targets[layer.place(~c)] = ~place;
        putCell(cell, place, number);
        place += places(cell);
        number += numbers(cell);
      }
      roots[l] = targets[0];
      putSplits(layer, targets);
    }
    this.branching = IntStream.range(0, roots.length).filter(l -> roots[l] >= 0).toArray();
  }

  private static int places(Cell cell) {
    return HEAD + (cell.curved().length == 0 ? 0 : INPUTS + cell.curved().length);
  }

  private static int numbers(Cell cell) {
    return cell.constants().length
        + (cell.curved().length == 0 ? 0 : 2 * INPUTS + cell.curved().length * TERMS);
  }

  /**
   * Each output's sum over the layers, given every column's bin and value. They are always added in
   * one order, so rounding cannot undo a monotone constraint.
   */
  double[] outputs(int[] bins, double[] values) {
    double[] sums = new double[outputs];
    for (int cell : cellsOf(bins)) {
      int start = cells[~cell];
      for (int k = 0; k < sums.length; k++) {
        sums[k] += numbers[start + k];
      }
      if (cells[~cell + 1] > 0) {
        addQuadrics(~cell, start + outputs, values, sums);
      }
    }
    return sums;
  }

  /**
   * All trees are walked in step, so that none waits for its own memory, and one that has reached
   * its cell drops out. No branch depends on the row.
   */
  private int[] cellsOf(int[] bins) {
    int[] at = roots.clone();
    int[] open = branching.clone();
    for (int count = open.length, kept = 0; count > 0; count = kept, kept = 0) {
      for (int i = 0; i < count; i++) {
        int tree = open[i];
        int node = at[tree];
        int bin = bins[nodes[node]];
        int next = nodes[node + RIGHT + ((nodes[node + BITS + (bin >> 5)] >>> bin) & 1)];
        at[tree] = next;
        open[kept] = tree;
        kept += ~next >>> 31;
      }
    }
    return at;
  }

  private void addQuadrics(int place, int start, double[] values, double[] sums) {
    double a = input(place, start, 0, values);
    double b = input(place, start, 1, values);
    double c = input(place, start, 2, values);
    double d = input(place, start, 3, values);
    double e = input(place, start, 4, values);
    double f = input(place, start, 5, values);
    double g = input(place, start, 6, values);
    double h = input(place, start, 7, values);
    int curved = place + HEAD + INPUTS;
    for (int i = 0, t = start + 2 * INPUTS; i < cells[place + 1]; i++, t += TERMS) {
      sums[cells[curved + i]] +=
          a * (four(t, a, b, c, d) + four(t + 4, e, f, g, h) + numbers[t + 8])
              + b
                  * (numbers[t + 9] * b
                      + two(t + 10, c, d)
                      + four(t + 12, e, f, g, h)
                      + numbers[t + 16])
              + c * (two(t + 17, c, d) + four(t + 19, e, f, g, h) + numbers[t + 23])
              + d * (numbers[t + 24] * d + four(t + 25, e, f, g, h) + numbers[t + 29])
              + e * (four(t + 30, e, f, g, h) + numbers[t + 34])
              + f * (numbers[t + 35] * f + two(t + 36, g, h) + numbers[t + 38])
              + g * (two(t + 39, g, h) + numbers[t + 41])
              + h * (numbers[t + 42] * h + numbers[t + 43]);
    }
  }

  private double input(int place, int start, int i, double[] values) {
    return Cell.clip(
        (values[cells[place + HEAD + i]] - numbers[start + 2 * i]) * numbers[start + 2 * i + 1]);
  }

  private double two(int t, double x, double y) {
    return numbers[t] * x + numbers[t + 1] * y;
  }

  private double four(int t, double w, double x, double y, double z) {
    return two(t, w, x) + two(t + 2, y, z);
  }

  /** {@code targets} has what stands for each of the layer's nodes, and then each of its cells. */
  private void putSplits(Layer layer, int[] targets) {
    for (int n = 0; n < layer.columns().length; n++) {
      int node = targets[n];
      nodes[node] = layer.columns()[n];
      nodes[node + RIGHT] = targets[layer.place(layer.children()[2 * n + 1])];
      nodes[node + RIGHT + 1] = targets[layer.place(layer.children()[2 * n])];
      for (int word = 0; word < 2 * Layer.WORDS; word++) {
        nodes[node + BITS + word] =
            (int) (layer.goesLeft()[Layer.WORDS * n + word / 2] >>> (32 * word));
      }
    }
  }

  private void putCell(Cell cell, int place, int start) {
    int m = cell.curved().length == 0 ? 0 : cell.inputs().length;
    cells[place] = start;
    cells[place + 1] = cell.curved().length;
    System.arraycopy(cell.constants(), 0, numbers, start, outputs);
    for (int i = 0; i < m; i++) {
      cells[place + HEAD + i] = cell.inputs()[i];
      numbers[start + outputs + 2 * i] = cell.centre()[i];
      numbers[start + outputs + 2 * i + 1] = cell.scale()[i];
    }
    for (int c = 0, term = 0; c < cell.curved().length; c++) {
      cells[place + HEAD + INPUTS + c] = cell.curved()[c];
      int row = start + 2 * INPUTS + outputs + c * TERMS;
      for (int i = 0; i < m; row += INPUTS + 1 - i++) {
        for (int j = i; j <= m; j++) {
          numbers[row + (j == m ? INPUTS : j) - i] = cell.coefficients()[term++];
        }
      }
    }
  }
}
