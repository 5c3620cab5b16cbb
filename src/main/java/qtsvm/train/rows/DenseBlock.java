package qtsvm.train.rows;

import java.util.Arrays;
import qtsvm.model.FeatureRow;

/** A block held by columns, so that every loop runs along the rows. */
public final class DenseBlock extends Block {
  private static final long serialVersionUID = 1L;

  private final double[][] columns;

  DenseBlock(RowBuffer source) {
    super(source);
    this.columns =
        RowBuffer.columns(
            source.features, source.rows, source.starts, source.indices, source.values);
  }

  @Override
  public long entries() {
    return (long) features() * rows();
  }

  @Override
  public FeatureRow row(int row) {
    double[] values = new double[columns.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = columns[j][row];
    }
    return FeatureRow.dense(values);
  }

  @Override
  public double[][] columns() {
    return columns;
  }

  @Override
  public double[][] columns(int[] chosen) {
    return Arrays.stream(chosen).mapToObj(j -> columns[j]).toArray(double[][]::new);
  }

  @Override
  long featureBytes() {
    // Each column is an array, with a header and a reference to it.
    return 8 * entries() + 20L * features();
  }
}
