package qtsvm.train.layers;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.bins.ColumnSet;
import qtsvm.train.sample.DriverSample;

/**
 * Data that count a few combinations of values many times. New rows will repeat those combinations,
 * so holding one out whole would test the wrong thing: its count is dealt among the folds instead.
 */
final class CountTable {
  private static final int MAX_ROWS = 20_000;
  private static final double LEAST_COUNT = 4;

  /** A larger count is dealt in this many parts. */
  private static final int MAX_PARTS = 1000;

  private CountTable() {}

  /** Rows that were merely copied neither fill the space of values nor have mixed labels. */
  static boolean describes(DriverSample sample, ColumnSet columns) {
    double combinations = 1;
    for (int column : columns.view(0)) {
      combinations *= columns.columns().get(column).values().length - 1;
    }
    return sample.complete()
        && sample.size() <= MAX_ROWS
        && sample.rowWeight() >= LEAST_COUNT
        && (2.0 * sample.size() > combinations || sample.mixedShare() > 0.5);
  }

  /** One row for each fold that gets some of a row's count, which is its weight times the unit. */
  static BinnedRows dealt(BinnedRows rows, double unit) {
    double[] weights = new double[rows.size() * LayerSample.FOLDS];
    for (int r = 0; r < rows.size(); r++) {
      var random = new SplittableRandom(rows.hashes()[r] + rows.classes()[r]);
      int parts = (int) Math.max(1, Math.min(MAX_PARTS, Math.round(unit * rows.weights()[r])));
      for (int part = 0; part < parts; part++) {
        weights[r * LayerSample.FOLDS + random.nextInt(LayerSample.FOLDS)] +=
            rows.weights()[r] / parts;
      }
    }
    int[] kept = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    BinnedRows dealt = rows.select(Arrays.stream(kept).map(i -> i / LayerSample.FOLDS).toArray());
    double mean = Arrays.stream(weights).sum() / kept.length;
    for (int r = 0; r < kept.length; r++) {
      dealt.weights()[r] = weights[kept[r]] / mean;
      dealt.hashes()[r] = LayerSample.hashOf(kept[r] % LayerSample.FOLDS);
    }
    return dealt;
  }
}
