package qtsvm.train.layers;

import java.util.Arrays;
import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.trees.Routes;
import qtsvm.train.terms.Scratch;

/**
 * A layer's arithmetic on some rows, the same on the driver and in a partition. It takes a cell's
 * rows in strips, gathers their inputs into columns, and runs the twin surfaces' kernels on those.
 * An instance has working arrays, and so belongs to one thread.
 */
final class CellKernel {
  /** A strip's inputs stay in the first-level cache. */
  private static final int STRIP = 256;

  /** So many of a cell's strips are kept between its sum and its step. */
  private static final int KEPT_STRIPS = 16;

  /** Asks {@link #sum} for no Gram matrix. */
  static final int NO_GRAM = 0;

  /** Asks it for every row's part in that matrix. */
  static final int EXACT_GRAM = Integer.MAX_VALUE;

  private final BinnedRows rows;
  private final List<Binning> columns;
  private final double[][][] strips = new double[KEPT_STRIPS + 1][0][];
  private final double[][] weighted = new double[Cell.MAX_INPUTS + 1][STRIP];
  private final Scratch scratch = new Scratch();
  private final double[] numbers = new double[STRIP];
  private final int[] picked = new int[STRIP];

  CellKernel(BinnedRows rows, List<Binning> columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Adds the layer's outputs to the rows' logits. */
  void apply(Layer layer, Routes routes, double[][] logits) {
    for (int c = 0; c < layer.cells().size(); c++) {
      apply(layer.cells().get(c), routes, c, logits, 0);
    }
  }

  /** The same for the cell that was last summed, whose inputs are still at hand. */
  void applyToLast(Cell cell, Routes routes, int c, double[][] logits) {
    apply(cell, routes, c, logits, KEPT_STRIPS);
  }

  private void apply(Cell cell, Routes routes, int c, double[][] logits, int kept) {
    int[] order = routes.order();
    int count = Cell.terms(cell.inputs().length);
    double[] upper = new double[count + 1];
    for (int from = routes.from()[c], s = 0; from < routes.to()[c]; from += STRIP, s++) {
      int size = Math.min(STRIP, routes.to()[c] - from);
      double[][] u =
          s < kept
              ? Arrays.copyOf(strip(s), cell.inputs().length + 1)
              : gather(cell, order, from, size, strip(KEPT_STRIPS));
      for (int k = 0, curved = 0; k < logits.length; k++) {
        if (curved < cell.curved().length && cell.curved()[curved] == k) {
          for (int t = 0; t < count; t++) {
            upper[t] = cell.coefficients()[curved * count + t];
          }
          upper[count] = cell.constants()[k];
          Kernel.best().quadraticForm(u, upper, Kernel.roundUp(size, Kernel.FORM_STEP), numbers);
          curved++;
        } else {
          Arrays.fill(numbers, 0, size, cell.constants()[k]);
        }
        double[] out = logits[k];
        for (int i = 0; i < size; i++) {
          out[order[from + i]] += numbers[i];
        }
      }
    }
  }

  /**
   * One cell's sums. The gradients always take every row.
   *
   * @param curvatures the cell's {@link #totals} of them
   * @param gramRows about how many rows the Gram matrix takes, which only steers
   */
  CellSums sum(
      Cell cell, Routes routes, int c, CappedSoftmax loss, double[] curvatures, int gramRows) {
    int[] order = routes.order();
    int m = cell.inputs().length;

    double[][][] products = new double[cell.curved().length][][];
    Arrays.setAll(products, curved -> Arithmetic.triangle(m + 1));
    for (int from = routes.from()[c], s = 0;
        from < routes.to()[c] && products.length > 0;
        from += STRIP, s++) {
      int size = Math.min(STRIP, routes.to()[c] - from);
      double[][] u = gather(cell, order, from, size, strip(s));
      for (int curved = 0; curved < products.length; curved++) {
        double[] pull = loss.pull[cell.curved()[curved]];
        for (int i = 0; i < size; i++) {
          numbers[i] = pull[order[from + i]];
        }
        int length = weigh(u, size);
        Kernel.best().addProducts(weighted, u, length, products[curved]);
      }
    }
    double[][] gradients = new double[products.length][Cell.terms(m) + 1];
    for (int curved = 0; curved < products.length; curved++) {
      for (int i = 0, t = 0; i <= m; i++) {
        for (int j = i; j <= m; j++) {
          gradients[curved][t++] = products[curved][j][i];
        }
      }
    }
    double[] pulls = new double[curvatures.length];
    for (int k = 0, curved = 0; k < pulls.length; k++) {
      boolean known = curved < products.length && cell.curved()[curved] == k;
      pulls[k] = known ? products[curved++][m][m] : total(loss.pull[k], routes, c);
    }
    return new CellSums(
        pulls, curvatures, gradients, gram(cell, routes, c, loss, curvatures, gramRows));
  }

  /** Takes rows at even steps along their summed curvature, and heavier ones as they are. */
  double[][] gram(
      Cell cell, Routes routes, int c, CappedSoftmax loss, double[] curvatures, int gramRows) {
    if (gramRows == NO_GRAM || cell.curved().length == 0) {
      return new double[0][];
    }
    double total = CappedSoftmax.shared(curvatures);
    double step = gramRows >= routes.size(c) ? Double.MIN_NORMAL : total / gramRows;
    double[][] gram = Arithmetic.triangle(Cell.terms(cell.inputs().length) + 1);
    double passed = step / Math.E;
    int size = 0;
    for (int i = routes.from()[c]; i < routes.to()[c]; i++) {
      double curvature = loss.shared[routes.order()[i]];
      passed += curvature < step ? curvature : step;
      if (passed >= step) {
        passed -= step;
        picked[size] = routes.order()[i];
        // Each entry of z zᵀ is a product of four inputs.
        numbers[size++] = Math.sqrt(Math.sqrt(Math.max(curvature, step)));
      }
      if (size == STRIP || i + 1 == routes.to()[c]) {
        addGram(gather(cell, picked, 0, size, strip(KEPT_STRIPS)), size, gram);
        size = 0;
      }
    }
    return gram;
  }

  /** Each array's sum over one cell's rows. */
  static double[] totals(double[][] byRow, Routes routes, int cell) {
    double[] totals = new double[byRow.length];
    Arrays.setAll(totals, k -> total(byRow[k], routes, cell));
    return totals;
  }

  private static double total(double[] numbers, Routes routes, int cell) {
    int[] order = routes.order();
    double total = 0;
    for (int i = routes.from()[cell], to = routes.to()[cell]; i < to; i++) {
      total += numbers[order[i]];
    }
    return total;
  }

  /** Room for the inputs of a cell's s-th strip. All past those that are kept share one. */
  private double[][] strip(int s) {
    int at = Math.min(s, KEPT_STRIPS);
    if (strips[at].length == 0) {
      strips[at] = new double[Cell.MAX_INPUTS + 1][STRIP];
    }
    return strips[at];
  }

  private void addGram(double[][] u, int size, double[][] gram) {
    int length = weigh(u, size);
    double[][] terms = scratch.arrays(Scratch.Use.TERMS, Cell.terms(Cell.MAX_INPUTS) + 1, STRIP);
    for (int i = 0, t = 0; i < u.length; i++) {
      for (int j = i; j < u.length; j++) {
        multiply(weighted[i], weighted[j], length, terms[t++]);
      }
    }
    Kernel.best().addProducts(terms, terms, length, gram);
  }

  /** Fills {@link #weighted} with the inputs times {@link #numbers}, padded to the length given. */
  private int weigh(double[][] u, int size) {
    int length = Kernel.roundUp(size, Kernel.PRODUCT_STEP);
    Arrays.fill(numbers, size, length, 0);
    for (int i = 0; i < u.length; i++) {
      multiply(numbers, u[i], length, weighted[i]);
    }
    return length;
  }

  /** The inputs of some rows, and then a column of ones. */
  private double[][] gather(Cell cell, int[] order, int from, int size, double[][] inputs) {
    int m = cell.curved().length == 0 ? 0 : cell.inputs().length;
    for (int a = 0; a < m; a++) {
      byte[] bins = rows.bins()[cell.inputs()[a]];
      double[] values = columns.get(cell.inputs()[a]).values();
      double centre = cell.centre()[a];
      double scale = cell.scale()[a];
      double[] out = inputs[a];
      for (int i = 0; i < size; i++) {
        out[i] = values[bins[order[from + i]] & 0xFF];
      }
      // Apart, so that it is vectorised.
      for (int i = 0; i < size; i++) {
        out[i] = Math.max(-Cell.CLIP, Math.min(Cell.CLIP, (out[i] - centre) * scale));
      }
    }
    Arrays.fill(inputs[m], 0, size, 1);
    return Arrays.copyOf(inputs, m + 1);
  }

  private static void multiply(double[] left, double[] right, int length, double[] out) {
    for (int i = 0; i < length; i++) {
      out[i] = left[i] * right[i];
    }
  }
}
