package qtsvm.train.twin.search;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import qtsvm.train.rows.Parallel;
import qtsvm.train.sample.ScaledSample;
import qtsvm.train.sample.TrainingSet;

/** Rows to train on, and rows to judge the result by. */
record Split(ScaledSample training, ScaledSample heldOut) {
  /** Fits with more coefficients than this run one after another, to bound the memory. */
  private static final long LARGE_FIT = 1 << 19;

  /**
   * Each fold against the rest. In a table of counts, a fold is also among its own training rows.
   * Rows with times are judged by their latest fold alone.
   */
  static List<Split> byFolds(TrainingSet set, ScaledSample rows) {
    boolean tabulated = set.isTabulated();
    return IntStream.range(0, set.sample().hasTimes() ? 1 : rows.folds())
        .mapToObj(fold -> new Split(tabulated ? rows : rows.without(fold), rows.only(fold)))
        .toList();
  }

  /** Runs tasks that each fit on some of these splits. Results keep their order. */
  static <T> List<T> map(List<Split> splits, int count, IntFunction<T> task) {
    ScaledSample rows = splits.get(0).training;
    boolean large = rows.terms().isWide() && (long) rows.terms().count * rows.classes() > LARGE_FIT;
    return large ? IntStream.range(0, count).mapToObj(task).toList() : Parallel.map(count, task);
  }
}
