package qtsvm.train.layers.bins;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.model.layers.BinFinder;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Layers;
import qtsvm.train.rows.Block;

/**
 * The columns that layers may read. A feature may be binned in several ways, which layers take in
 * turn: together they cut finer than one byte could.
 *
 * @param views for each turn, one column of each feature or axis
 */
public record ColumnSet(List<Binning> columns, int[][] views) implements Serializable {
  /** The columns of one layer. */
  public int[] view(int layer) {
    return views[layer % views.length];
  }

  /** One for each column. */
  List<BinFinder> finders() {
    return columns.stream().map(BinFinder::new).toList();
  }

  /** Writes a block's bins, by column, from row {@code at} on. */
  void bin(Block block, List<BinFinder> finders, byte[][] bins, int at) {
    int[] features = Layers.features(columns);
    double[][] raw = FeatureChoice.columns(block, features);
    double[][] values = new double[features.length < columns.size() ? features.length : 0][];
    for (int j = 0; j < columns.size(); j++) {
      Binning column = columns.get(j);
      double[] x = column instanceof Binning.Axis axis ? along(axis.weights(), values) : raw[j];
      byte[] out = bins[j];
      BinFinder finder = finders.get(j);
      for (int r = 0; r < x.length; r++) {
        out[at + r] = (byte) finder.bin(x[r]);
      }
      if (j < values.length) {
        values[j] = new double[block.rows()];
        Arrays.setAll(values[j], r -> column.values()[out[at + r] & 0xFF]);
      }
    }
  }

  /** Each row's position along an axis, summed in the order that scoring uses. */
  static double[] along(double[] weights, double[][] values) {
    double[] positions = new double[values[0].length];
    for (int j = 0; j < weights.length; j++) {
      Arithmetic.addScaled(positions, weights[j], values[j]);
    }
    return positions;
  }
}
