package qtsvm.train.rows;

import java.util.Arrays;
import qtsvm.model.FeatureRow;

/** A block that holds only its non-zeros, row after row. */
public final class SparseBlock extends Block {
  private static final long serialVersionUID = 1L;

  private final int[] starts;
  private final int[] indices;
  private final double[] values;

  SparseBlock(RowBuffer source) {
    super(source);
    this.starts = Arrays.copyOf(source.starts, source.rows + 1);
    this.indices = Arrays.copyOf(source.indices, source.entries);
    this.values = Arrays.copyOf(source.values, source.entries);
  }

  /** Row r's entries are at [starts[r], starts[r + 1]). */
  public int[] starts() {
    return starts;
  }

  /** Each entry's feature, ascending within a row. */
  public int[] indices() {
    return indices;
  }

  /** Each entry's value. */
  public double[] values() {
    return values;
  }

  @Override
  public long entries() {
    return values.length;
  }

  @Override
  public FeatureRow row(int row) {
    return FeatureRow.sparse(
        features(),
        Arrays.copyOfRange(indices, starts[row], starts[row + 1]),
        Arrays.copyOfRange(values, starts[row], starts[row + 1]));
  }

  @Override
  public double[][] columns() {
    return RowBuffer.columns(features(), rows(), starts, indices, values);
  }

  @Override
  public double[][] columns(int[] chosen) {
    int[] ascending = Arrays.stream(chosen).sorted().distinct().toArray();
    double[][] columns = new double[ascending.length][rows()];
    for (int row = 0; row < rows(); row++) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        int place = Arrays.binarySearch(ascending, indices[k]);
        if (place >= 0) {
          columns[place][row] = values[k];
        }
      }
    }
    return Arrays.stream(chosen)
        .mapToObj(j -> columns[Arrays.binarySearch(ascending, j)])
        .toArray(double[][]::new);
  }

  @Override
  long featureBytes() {
    return 12L * values.length + 4L * starts.length;
  }
}
