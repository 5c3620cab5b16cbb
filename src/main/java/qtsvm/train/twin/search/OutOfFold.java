package qtsvm.train.twin.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.train.rows.BlockSource;
import qtsvm.train.rows.Holdout;
import qtsvm.train.rows.Parallel;
import qtsvm.train.rows.RowTest;
import qtsvm.train.sample.DriverSample;
import qtsvm.train.sample.ScaledSample;
import qtsvm.train.sample.TrainingSet;
import qtsvm.train.settings.Candidate;
import qtsvm.train.settings.Settings;
import qtsvm.train.twin.Solutions.Solution;
import qtsvm.train.twin.TwinLoss;
import qtsvm.train.twin.objective.Evaluator;
import qtsvm.train.twin.objective.FullEvaluator;
import qtsvm.train.twin.objective.SampleEvaluator;

/** Scores for calibration, from models that did not see the rows which they score. */
final class OutOfFold {
  /** Each is a fit to nearly all rows, so they are few. */
  private static final int PARTS = 3;

  private OutOfFold() {}

  /** Refits on each fold's training rows, unless the search has already done so. */
  static HeldOutScores byRefitting(
      TrainingSet set, Candidate candidate, List<SplitFit> known, Settings settings) {
    List<Split> splits = Split.byFolds(set, set.onDriver());
    return HeldOutScores.join(
        Split.map(
            splits,
            splits.size(),
            fold ->
                (fold < known.size()
                        ? known.get(fold)
                        : SplitFit.of(splits.get(fold), candidate, null, settings))
                    .scores()));
  }

  /**
   * For wide data beyond the sample, whose curvature is known too roughly to take rows out of a
   * model: one fit to all rows but a few folds of the sample, which are at most a fifth of the
   * data.
   */
  static SplitFit byHoldingOut(
      BlockSource rows, TrainingSet set, Candidate candidate, Settings settings) {
    ScaledSample sample = set.onDriver();
    int folds =
        (int)
            Math.max(1, Math.min(sample.folds() - 2, set.samples().distinctRows() / sample.rows()));
    Split split = new Split(sample.range(folds, sample.folds()), sample.range(0, folds));
    long[] hashes =
        split.heldOut().batches().stream()
            .flatMapToLong(batch -> Arrays.stream(batch.tags().hashes()))
            .sorted()
            .toArray();
    return SplitFit.of(
        split,
        new FullEvaluator(
            rows,
            set.encoder(),
            new SampleEvaluator(split.training()),
            (block, row) -> Arrays.binarySearch(hashes, block.hash(row)) >= 0),
        candidate,
        null,
        settings);
  }

  /**
   * Where rows beyond the sample need such scores too, or folds must follow groups or times: for
   * each part of all rows, a fit to the others. There are none if a part would leave out a class.
   */
  static List<SplitFit> byCrossFitting(
      BlockSource rows, TrainingSet set, Holdout holdout, Candidate candidate, Settings settings) {
    List<SplitFit> fits = new ArrayList<>();
    for (int next = 0; next < PARTS; next++) {
      int part = next;
      RowTest inPart = (block, row) -> holdout.part(block, row, PARTS) == part;
      DriverSample heldOut = set.sample().where(inPart);
      DriverSample others = set.sample().where((block, row) -> !inPart.passes(block, row));
      if (heldOut.size() == 0 || !Arrays.equals(others.labels(), set.sample().labels())) {
        return List.of();
      }
      Split split = new Split(set.subset(others), set.subset(heldOut));
      var sample = new SampleEvaluator(split.training());
      Evaluator data =
          set.sample().complete() ? sample : new FullEvaluator(rows, set.encoder(), sample, inPart);
      fits.add(SplitFit.of(split, data, candidate, null, settings));
    }
    return fits;
  }

  /**
   * For data far larger than the sample, where a model of the sample alone would be too weak to
   * speak for the final one. One Newton step takes a fold's rows out of the final model. What the
   * folds have in common is left in, since a sample that is rich in a rare class would otherwise
   * shift every score against that class.
   */
  static HeldOutScores byRemoving(
      TrainingSet set, List<Solution> fits, TwinLoss loss, Settings settings) {
    ScaledSample rows = set.onDriver();
    ScaledSample unexpanded = set.subset(set.sample().unexpanded());
    List<List<double[]>> pulls =
        Parallel.map(
            rows.folds(),
            fold ->
                fits.stream()
                    .map(
                        fit ->
                            new SampleEvaluator(unexpanded.only(fold))
                                .costGradient(fit.objective(), fit.w()))
                    .toList());
    return HeldOutScores.join(
        Parallel.map(
            rows.folds(),
            fold ->
                HeldOutScores.of(
                    rows.only(fold),
                    Parallel.map(fits.size(), i -> without(fits.get(i), i, pulls, fold)),
                    loss,
                    settings)));
  }

  private static double[] without(
      Solution fit, int function, List<List<double[]>> pulls, int fold) {
    double[] pull = pulls.get(fold).get(function).clone();
    for (int other = 0; other < pulls.size(); other++) {
      if (other != fold) {
        Arithmetic.addScaled(pull, -1.0 / (pulls.size() - 1), pulls.get(other).get(function));
      }
    }
    return Arithmetic.plusScaled(fit.w(), 1, fit.inverse().solve(pull));
  }
}
