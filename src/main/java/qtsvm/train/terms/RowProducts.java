package qtsvm.train.terms;

import java.util.Arrays;
import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.SurfaceKind;

/**
 * The products z·z' between all rows of some batches. They come from the features alone, since
 * lvec(x)·lvec(x') = ½ (x·x')² - ¼ Σ x_i² x'_i².
 *
 * @param linear the lower triangle of x·x'
 * @param squares that of Σ x_i² x'_i²
 */
public record RowProducts(SurfaceKind kind, double[][] linear, double[][] squares) {
  public static RowProducts of(Terms terms, List<Batch> batches) {
    int count = batches.stream().mapToInt(Batch::rows).sum();
    int length = Kernel.roundUp(terms.features, Kernel.PRODUCT_STEP);
    double[][] rows = new double[count][length];
    int next = 0;
    for (Batch batch : batches) {
      for (int row = 0; row < batch.rows(); row++) {
        ((NarrowBatch) batch).copyRow(row, rows[next++]);
      }
    }
    double[][] linear = Arithmetic.triangle(count);
    Kernel.best().addProducts(rows, rows, length, linear);
    double[][] squares = Arithmetic.triangle(terms.kind == SurfaceKind.LINEAR ? 0 : count);
    for (double[] row : rows) {
      Arrays.setAll(row, j -> row[j] * row[j]);
    }
    Kernel.best().addProducts(rows, rows, length, squares);
    return new RowProducts(terms.kind, linear, squares);
  }

  /** z_i·z_j for j ≤ i, with the quadratic terms' share multiplied by {@code quadraticFactor}. */
  public double between(int i, int j, double quadraticFactor) {
    double dot = linear[i][j];
    double quadratic =
        switch (kind) {
          case QUADRATIC -> 0.5 * dot * dot - 0.25 * squares[i][j];
          case DIAGONAL -> 0.25 * squares[i][j];
          case LINEAR -> 0;
        };
    return quadraticFactor * quadratic + dot + 1;
  }
}
