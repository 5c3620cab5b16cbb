package qtsvm.train.layers.cells;

import java.util.Arrays;
import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.loss.Gradients;
import qtsvm.train.layers.trees.TreeLevel;
import qtsvm.train.terms.Scratch;

/**
 * A layer's arithmetic on a chunk. It takes a cell's rows in strips, gathers their inputs into
 * columns, and runs the twin surfaces' kernels on those. An instance has working arrays, and so
 * belongs to one thread.
 */
public final class CellKernel {
  /** A strip's inputs stay in the first-level cache. */
  private static final int STRIP = 256;

  private final BinnedRows rows;
  private final List<Binning> columns;
  private final double[][] inputs = new double[Cell.MAX_INPUTS + 1][STRIP];
  private final double[][] weighted = new double[Cell.MAX_INPUTS + 1][STRIP];
  private final double[] numbers = new double[STRIP];
  private final int[] picked = new int[STRIP];

  public CellKernel(BinnedRows rows, List<Binning> columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** The logits, by output and row, with the cells' outputs added. */
  public float[][] apply(List<Cell> cells, byte[] cellOf, float[][] logits) {
    float[][] result = new float[logits.length][cellOf.length];
    float[] constants = new float[TreeLevel.MAX_LEAVES];
    for (int k = 0; k < logits.length; k++) {
      for (int c = 0; c < cells.size(); c++) {
        constants[c] = cells.get(c).constants()[k];
      }
      float[] before = logits[k];
      float[] after = result[k];
      for (int r = 0; r < after.length; r++) {
        after[r] = before[r] + constants[cellOf[r] & 0xFF];
      }
    }
    if (cells.stream().allMatch(cell -> cell.curved().length == 0)) {
      return result;
    }
    CellRows grouped = CellRows.of(cellOf, cells.size());
    for (int c = 0; c < cells.size(); c++) {
      addQuadrics(cells.get(c), grouped, c, result);
    }
    return result;
  }

  private void addQuadrics(Cell cell, CellRows grouped, int c, float[][] logits) {
    int[] order = grouped.order();
    int count = Cell.terms(cell.inputs().length);
    double[] upper = new double[count + 1];
    int end = cell.curved().length == 0 ? 0 : grouped.starts()[c + 1];
    for (int from = grouped.starts()[c]; from < end; from += STRIP) {
      int size = Math.min(STRIP, end - from);
      double[][] u = gather(cell, order, from, size);
      for (int curved = 0; curved < cell.curved().length; curved++) {
        for (int t = 0; t < count; t++) {
          upper[t] = cell.coefficients()[curved * count + t];
        }
        Kernel.best().quadraticForm(u, upper, Kernel.roundUp(size, Kernel.FORM_STEP), numbers);
        float[] out = logits[cell.curved()[curved]];
        for (int i = 0; i < size; i++) {
          out[order[from + i]] += (float) numbers[i];
        }
      }
    }
  }

  /** By curved output: the lower triangle of Σ gradient × u uᵀ, which holds Σ gradient × z. */
  double[][][] gradients(Cell cell, CellRows grouped, int c, Gradients gradients) {
    int[] order = grouped.order();
    float[] factors = grouped.factors();
    double[][][] products = new double[cell.curved().length][][];
    Arrays.setAll(products, curved -> Arithmetic.triangle(cell.inputs().length + 1));
    int end = products.length == 0 ? 0 : grouped.starts()[c + 1];
    for (int from = grouped.starts()[c]; from < end; from += STRIP) {
      int size = Math.min(STRIP, end - from);
      double[][] u = gather(cell, order, from, size);
      for (int curved = 0; curved < products.length; curved++) {
        float[] gradient = gradients.gradient()[cell.curved()[curved]];
        for (int i = 0; i < size; i++) {
          numbers[i] = factors[from + i] * gradient[order[from + i]];
        }
        Kernel.best().addProducts(weighted, u, weigh(u, size), products[curved]);
      }
    }
    return products;
  }

  /**
   * The lower triangle of Σ curvature × z zᵀ, from about {@code wanted} rows. It takes rows at even
   * steps along their summed curvature, and heavier ones as they are.
   */
  double[][] gram(Cell cell, CellRows grouped, int c, float[] curvatures, int wanted) {
    double step =
        wanted >= grouped.size(c) ? Double.MIN_NORMAL : grouped.total(curvatures, c) / wanted;
    double[][] gram = Arithmetic.triangle(Cell.terms(cell.inputs().length) + 1);
    double passed = step / Math.E;
    int size = 0;
    for (int i = grouped.starts()[c], end = grouped.starts()[c + 1]; i < end; i++) {
      double curvature = grouped.factors()[i] * curvatures[grouped.order()[i]];
      passed += curvature < step ? curvature : step;
      if (passed >= step) {
        passed -= step;
        picked[size] = grouped.order()[i];
        // Each entry of z zᵀ is a product of four inputs.
        numbers[size++] = Math.sqrt(Math.sqrt(Math.max(curvature, step)));
      }
      if (size == STRIP || i + 1 == end) {
        addGram(gather(cell, picked, 0, size), size, gram);
        size = 0;
      }
    }
    return gram;
  }

  private void addGram(double[][] u, int size, double[][] gram) {
    int length = weigh(u, size);
    double[][] terms =
        Scratch.ofThread().arrays(Scratch.Use.TERMS, Cell.terms(Cell.MAX_INPUTS) + 1, STRIP);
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
  private double[][] gather(Cell cell, int[] order, int from, int size) {
    int m = cell.inputs().length;
    for (int a = 0; a < m; a++) {
      byte[] bins = rows.bins()[cell.inputs()[a]];
      double[] values = columns.get(cell.inputs()[a]).values();
      double centre = cell.centre()[a];
      double scale = cell.scale()[a];
      double[] out = inputs[a];
      for (int i = 0; i < size; i++) {
        out[i] = Cell.clip((values[bins[order[from + i]] & 0xFF] - centre) * scale);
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
