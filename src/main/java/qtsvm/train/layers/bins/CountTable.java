package qtsvm.train.layers.bins;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import qtsvm.train.rows.Holdout;
import qtsvm.train.sample.DriverSample;

/**
 * Data that count a few combinations of values many times. New rows will repeat those combinations,
 * so holding one out whole would test the wrong thing: its count is dealt among the folds instead.
 */
public final class CountTable {
  private static final int MAX_ROWS = 20_000;
  private static final double LEAST_COUNT = 4;

  /** A larger count is dealt in this many parts. */
  private static final int MAX_PARTS = 1000;

  private CountTable() {}

  /**
   * Rows that were merely copied neither fill the space of values nor have mixed labels. This takes
   * in more tables than the twin surfaces' test does, since layers can learn each combination.
   */
  public static boolean describes(DriverSample sample, ColumnSet columns) {
    double combinations = 1;
    for (int column : columns.view(0)) {
      combinations *= columns.columns().get(column).values().length - 1;
    }
    return sample.complete()
        && sample.size() <= MAX_ROWS
        && sample.rowWeight() >= LEAST_COUNT
        && (2.0 * sample.size() > combinations || sample.mixedShare() > 0.5);
  }

  /** One row for each fold that gets some of a row's count, and one for the rest. */
  static BinnedRows dealt(BinnedRows rows, Holdout holdout) {
    int places = holdout.folds() + 1;
    float[] weights = new float[rows.size() * places];
    for (int r = 0; r < rows.size(); r++) {
      var random = new SplittableRandom(rows.keys()[r]);
      int parts = Math.max(1, Math.min(MAX_PARTS, Math.round(rows.weights()[r])));
      for (int part = 0; part < parts; part++) {
        int fold = (int) Math.min(places - 1, random.nextDouble() / holdout.share());
        weights[r * places + fold] += rows.weights()[r] / parts;
      }
    }
    int[] kept = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    BinnedRows dealt = rows.select(Arrays.stream(kept).map(i -> i / places).toArray());
    for (int r = 0; r < kept.length; r++) {
      dealt.weights()[r] = weights[kept[r]];
      dealt.folds()[r] =
          (byte) (kept[r] % places < holdout.folds() ? kept[r] % places : Holdout.NONE);
    }
    return dealt;
  }
}
