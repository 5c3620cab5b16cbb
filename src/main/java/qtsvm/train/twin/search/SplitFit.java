package qtsvm.train.twin.search;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;
import qtsvm.train.settings.Candidate;
import qtsvm.train.settings.Settings;
import qtsvm.train.twin.Schedule;
import qtsvm.train.twin.TwinLoss;
import qtsvm.train.twin.objective.Evaluator;
import qtsvm.train.twin.objective.SampleEvaluator;

/** A candidate's functions from one split, and their scores on the rows that they did not see. */
record SplitFit(List<double[]> functions, HeldOutScores scores) {
  /** A candidate's rank settles long before its last digits. */
  private static final double TOL = 1e-4;

  private static final double WIDE_TOL = 1e-3;

  private static final int MAX_STEPS = 30;

  /** Trains on the driver. */
  static SplitFit of(
      Split split, Candidate candidate, @Nullable List<double[]> near, Settings settings) {
    return of(split, new SampleEvaluator(split.training()), candidate, near, settings);
  }

  /** Trains on {@code data}, of which the split's training rows are a sample. */
  static SplitFit of(
      Split split,
      Evaluator data,
      Candidate candidate,
      @Nullable List<double[]> near,
      Settings settings) {
    TwinLoss loss = TwinLoss.of(candidate, settings);
    Schedule schedule =
        Schedule.on(
            split.training(),
            Math.min(MAX_STEPS, settings.maxIter()),
            Math.max(
                split.training().terms().isWide() ? WIDE_TOL : TOL,
                requireNonNullElse(settings.tol(), 0.0)));
    List<double[]> functions =
        loss.fit(new SampleEvaluator(split.training()), data, near, schedule).functions();
    return new SplitFit(functions, HeldOutScores.of(split.heldOut(), functions, loss, settings));
  }
}
