package qtsvm.train.layers.cells;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Cholesky;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.loss.Gradients;
import qtsvm.train.rows.Parallel;

/**
 * The systems of a layer's cells, each of the paper's form: (Σ s z zᵀ + ridge) w = Σ gradient × z,
 * for the curvature s. The terms z are the cell's, and then the constant 1.
 *
 * <p>A cell's sums are each output's gradient, each output's curvature, each curved output's
 * gradient times z, and the lower triangle of the Gram matrix. As for the twin surfaces, that
 * matrix only steers. Chunks are random samples of the rows, so a few of them give enough of it.
 *
 * @param cells with no coefficients yet
 * @param strides by cell: one chunk in so many adds to its Gram matrix
 * @param gramRows by cell: about how many rows such a chunk adds
 * @param scale the integer that stands for 1
 */
public record CellSystems(
    List<Cell> cells, int outputs, int[] strides, int[] gramRows, double scale)
    implements Serializable {
  /**
   * What holds a step back.
   *
   * @param rate the part of the Newton step that is taken
   * @param constant the ridge on the constant, and likewise for linear terms and products
   * @param relative a further ridge on all but the constant, as a share of the cell's curvature
   */
  public record Damping(
      double rate, double constant, double linear, double product, double relative) {}

  /**
   * The systems of cells with this many rows, in this many chunks.
   *
   * @param gramRows about how many rows each Gram matrix is to take
   */
  public static CellSystems of(
      List<Cell> cells, int outputs, long[] rows, int chunks, int gramRows, double scale) {
    int[] strides = new int[rows.length];
    Arrays.setAll(strides, c -> (int) Math.max(1, Math.min(chunks, rows[c] / (2L * gramRows))));
    int[] each =
        Arrays.stream(strides).map(stride -> 1 + (gramRows - 1) / (chunks / stride)).toArray();
    // Cells with few rows have them spread unevenly over the chunks, and can spare none.
    Arrays.setAll(each, c -> rows[c] <= gramRows ? Integer.MAX_VALUE : each[c]);
    return new CellSystems(cells, outputs, strides, each, scale);
  }

  /** The length of the sums. */
  public int length() {
    return cells.stream().mapToInt(this::length).sum();
  }

  /**
   * Adds a chunk, given the cell of every row. Every row counts in the constants.
   *
   * @param drawing gives the rows that count in the quadrics, if there are any
   */
  public void add(
      long[] sums,
      BinnedRows rows,
      List<Binning> columns,
      Gradients gradients,
      Supplier<Gradients.Draw> drawing,
      byte[] cellOf) {
    int[] starts = starts();
    for (int k = 0; k < outputs; k++) {
      double[] gradient = CellRows.totals(cellOf, gradients.gradient()[k]);
      double[] curvature = CellRows.totals(cellOf, gradients.curvature()[k]);
      for (int c = 0; c < cells.size(); c++) {
        sums[starts[c] + k] += Math.round(scale * gradient[c]);
        sums[starts[c] + outputs + k] += Math.round(scale * curvature[c]);
      }
    }
    if (cells.stream().allMatch(cell -> cell.curved().length == 0)) {
      return;
    }
    CellRows grouped = CellRows.of(cellOf, cells.size(), drawing.get());
    CellKernel kernel = new CellKernel(rows, columns);
    for (int c = 0; c < cells.size(); c++) {
      Cell cell = cells.get(c);
      int at = starts[c] + 2 * outputs;
      for (int k : cell.curved()) {
        sums[at++] += Math.round(scale * grouped.squares(gradients.gradient()[k], c));
      }
      for (double[][] products : kernel.gradients(cell, grouped, c, gradients)) {
        for (int i = 0; i < products.length; i++) {
          for (int j = i; j < products.length; j++) {
            sums[at++] += Math.round(scale * products[j][i]);
          }
        }
      }
      if (cell.curved().length > 0 && (rows.index() + c) % strides[c] == 0) {
        for (double[] row : kernel.gram(cell, grouped, c, gradients.shared(), gramRows[c])) {
          for (double entry : row) {
            sums[at++] += (long) (scale * entry);
          }
        }
      }
    }
  }

  /** The cells, with the coefficients of one damped Newton step. */
  public List<Cell> solve(long[] sums, Damping damping) {
    int[] starts = starts();
    return Parallel.map(cells.size(), c -> solve(cells.get(c), sums, starts[c], damping));
  }

  /** What the sums show of the linear terms, or of the products, beyond their cells' constants. */
  public Signal signal(long[] sums, boolean linear) {
    Signal signal = Signal.NONE;
    for (int c = 0, start = 0; c < cells.size(); start += length(cells.get(c++))) {
      Cell cell = cells.get(c);
      int inputs = cell.inputs().length;
      int terms = Cell.terms(inputs);
      int curved = cell.curved().length;
      int gram = start + 2 * outputs + curved * (terms + 2);
      int lastRow = gram + terms * (terms + 1) / 2;
      for (int k = 0; k < curved && sums[lastRow + terms] > 0; k++) {
        double curvature = sums[start + outputs + cell.curved()[k]] / scale;
        double variance = sums[start + 2 * outputs + k] / scale;
        int gradient = start + 2 * outputs + curved + k * (terms + 1);
        for (int i = 0, t = 0; i < inputs && curvature > 0; i++) {
          for (int j = i; j <= inputs; j++, t++) {
            double mean = (double) sums[lastRow + t] / sums[lastRow + terms];
            double spread =
                (double) sums[gram + t * (t + 3) / 2] / sums[lastRow + terms] - mean * mean;
            double centred = (sums[gradient + t] - mean * sums[gradient + terms]) / scale;
            if (linear == (j == inputs)) {
              signal =
                  signal.plus(
                      new Signal(
                          centred * centred, variance * spread, Math.pow(curvature * spread, 2)),
                      1 / curvature);
            }
          }
        }
      }
    }
    return signal;
  }

  /** Each cell's summed curvature in the first output. */
  public double[] curvatures(long[] sums) {
    return Arrays.stream(starts(), 0, cells.size())
        .mapToDouble(start -> sums[start + outputs] / scale)
        .toArray();
  }

  private int[] starts() {
    int[] starts = new int[cells.size() + 1];
    for (int c = 0; c < cells.size(); c++) {
      starts[c + 1] = starts[c] + length(cells.get(c));
    }
    return starts;
  }

  private int length(Cell cell) {
    int terms = cell.curved().length == 0 ? 0 : Cell.terms(cell.inputs().length) + 1;
    return 2 * outputs + cell.curved().length * (1 + terms) + terms * (terms + 1) / 2;
  }

  private Cell solve(Cell cell, long[] sums, int start, Damping damping) {
    float[] constants = new float[outputs];
    for (int k = 0; k < outputs; k++) {
      double curvature = sums[start + outputs + k] + damping.constant * scale;
      constants[k] = (float) (damping.rate * sums[start + k] / curvature);
    }
    int terms = Cell.terms(cell.inputs().length);
    int[] curved = cell.curved();
    int gram = start + 2 * outputs + curved.length * (terms + 2);
    int lastRow = start + length(cell) - 1 - terms;
    long gramCurvature = sums[lastRow + terms];
    float[] coefficients = new float[curved.length * terms];
    Map<Double, Cholesky> factors = new HashMap<>();
    for (int c = 0; c < curved.length && gramCurvature > 0; c++) {
      // Each output scales the one matrix to its own curvature. Outputs that are close share a
      // factor.
      double own = sums[start + outputs + curved[c]] / scale;
      int from = start + 2 * outputs + curved.length + c * (terms + 1);
      double[] gradient = new double[terms + 1];
      // What the drawn rows miss of the constant's gradient, they miss of each term's in
      // proportion.
      double missed = (double) (sums[start + curved[c]] - sums[from + terms]) / gramCurvature;
      Arrays.setAll(gradient, t -> (sums[from + t] + missed * sums[lastRow + t]) / scale);
      double[] w =
          factors
              .computeIfAbsent(
                  curved.length > 3 ? Math.scalb(2.0, Math.getExponent(own)) : own,
                  curvature -> factor(cell, sums, gram, curvature, gramCurvature, damping))
              .solve(gradient);
      for (int t = 0; t < terms; t++) {
        coefficients[c * terms + t] = (float) (damping.rate * w[t]);
      }
      constants[curved[c]] = (float) (damping.rate * w[terms]);
    }
    return cell.with(constants, coefficients);
  }

  private static Cholesky factor(
      Cell cell, long[] sums, int gram, double curvature, long gramCurvature, Damping damping) {
    int inputs = cell.inputs().length;
    double[][] lower = Arithmetic.triangle(Cell.terms(inputs) + 1);
    double factor = curvature / gramCurvature;
    for (int i = 0, at = gram; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        lower[i][j] = factor * sums[at++];
      }
    }
    for (int i = 0, t = 0; i < inputs; i++) {
      for (int j = i; j <= inputs; j++, t++) {
        double product = i == j ? 2 * damping.product : damping.product;
        lower[t][t] += (j == inputs ? damping.linear : product) + damping.relative * curvature;
      }
    }
    lower[lower.length - 1][lower.length - 1] += damping.constant;
    return Cholesky.of(lower);
  }
}
