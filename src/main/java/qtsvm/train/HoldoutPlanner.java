package qtsvm.train;

import java.util.Arrays;
import qtsvm.model.layers.Layers;
import qtsvm.train.rows.Holdout;
import qtsvm.train.sample.DriverSample;
import qtsvm.train.sample.Samples;

/** Decides which rows are held out to judge the layers. */
final class HoldoutPlanner {
  /** A fold is this share of the rows, or less where that would be more than enough. */
  private static final double MAX_SHARE = 1.0 / 8;

  private static final double MIN_SHARE = 1.0 / 100;
  private static final double ENOUGH_ROWS = 50_000;

  /** And enough of the rows that are not of the commonest class. */
  private static final double ENOUGH_OTHERS = 1000;

  /** Small data holds out further folds in turn, until they have this many rows. */
  private static final double LEAST_ROWS = 2000;

  /** Or until a layer for each would cost more than this many rows times features. */
  private static final double FOLD_BUDGET = 2e6;

  /** What a class costs a layer, in features. */
  private static final int CLASS_COST = 12;

  /**
   * A fold with fewer rows than this outside the commonest class can miss a real gain, so a second
   * is held out whatever it costs. A third would leave too few rows for statistics of categories.
   */
  private static final double LEAST_OTHERS = 100;

  private HoldoutPlanner() {}

  /** The plan. Where the user has validation rows, no others are held out. */
  static Holdout plan(Samples samples, boolean validated) {
    double rows = samples.distinctRows();
    double others = 1 - samples.twin().commonestShare();
    double enough = Math.max(ENOUGH_ROWS, ENOUGH_OTHERS / others);
    if (samples.twin().hasTimes()) {
      // The latest rows stand for the future only if they span a fair part of the past.
      return new Holdout(
          MAX_SHARE, validated ? 0 : 1, times(samples.twin(), validated ? 0 : MAX_SHARE));
    }
    double share = Math.max(MIN_SHARE, Math.min(MAX_SHARE, enough / rows));
    int outputs = Layers.outputs(samples.census().labels().length);
    double cost = rows * (Math.min(1000, samples.census().features()) + CLASS_COST * outputs);
    double folds = Math.min(Math.ceil(LEAST_ROWS / (share * rows)), FOLD_BUDGET / cost);
    int least = share * rows * others < LEAST_OTHERS ? 2 : 1;
    return new Holdout(
        share, validated ? 0 : (int) Math.max(least, Math.min(1 / share, folds)), new double[0]);
  }

  /** The last time of each training fold. The latest time is always left to the held-out rows. */
  private static double[] times(DriverSample sample, double heldOut) {
    double[] times = new double[Holdout.TRAINING_FOLDS];
    Arrays.setAll(times, fold -> sample.timeAt((1 - heldOut) * (fold + 1) / times.length));
    if (heldOut == 0) {
      times[times.length - 1] = Double.POSITIVE_INFINITY;
    }
    return times;
  }
}
