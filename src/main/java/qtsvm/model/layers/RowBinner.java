package qtsvm.model.layers;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The columns laid out for binning one row quickly. */
final class RowBinner {
  private final BinFinder[] finders;
  private final double[][] readings;

  /** Of the columns that are not axes, which come first. */
  private final int[] features;

  private final double[][] axes;

  /** Null for a column that is no pair. */
  private final Binning.@Nullable Pair[] pairs;

  RowBinner(List<Binning> columns) {
    pairs =
        columns.stream()
            .map(column -> column instanceof Binning.Pair pair ? pair : null)
            .toArray(Binning.Pair[]::new);
    finders = columns.stream().map(BinFinder::new).toArray(BinFinder[]::new);
    readings = columns.stream().map(Binning::values).toArray(double[][]::new);
    features = Layers.features(columns);
    axes =
        columns.stream()
            .skip(features.length)
            .map(column -> ((Binning.Axis) column).weights())
            .toArray(double[][]::new);
  }

  /** Each column's bin. Also fills in its value. */
  int[] bins(IntToDoubleFunction row, double[] values) {
    int[] bins = new int[finders.length];
    for (int j = 0; j < bins.length; j++) {
      double x = j < features.length ? row.applyAsDouble(features[j]) : along(j, values);
      Binning.Pair pair = pairs[j];
      bins[j] = pair == null ? finders[j].bin(x) : pair.bin(x, row.applyAsDouble(pair.second()));
      values[j] = readings[j][bins[j]];
    }
    return bins;
  }

  private double along(int column, double[] values) {
    double[] weights = axes[column - features.length];
    double x = 0;
    for (int i = 0; i < weights.length; i++) {
      x += weights[i] * values[i];
    }
    return x;
  }
}
