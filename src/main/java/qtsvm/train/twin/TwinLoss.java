package qtsvm.train.twin;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.DecisionRule;
import qtsvm.train.settings.Candidate;
import qtsvm.train.settings.Settings;
import qtsvm.train.settings.Settings.CapMode;
import qtsvm.train.terms.Terms;
import qtsvm.train.twin.objective.Evaluator;
import qtsvm.train.twin.objective.Evaluator.Reading;
import qtsvm.train.twin.objective.SampleEvaluator;

/** A loss, with the way to start and to minimise it. A new loss is a new class here. */
public sealed interface TwinLoss permits LeastSquares, AdaptiveCap, FixedCap, CappedHinge {
  static TwinLoss of(Candidate candidate, Settings settings) {
    return switch (candidate.loss()) {
      case SQUARED -> new LeastSquares(candidate);
      case CAPPED_HINGE -> new CappedHinge(candidate);
      case CAPPED_L1 ->
          settings.capMode() == CapMode.FIXED
              ? new FixedCap(candidate, requireNonNullElse(settings.cap(), Settings.PAPER_CAP))
              : new AdaptiveCap(
                  candidate, requireNonNullElse(settings.cap(), Settings.DEFAULT_CAP));
    };
  }

  /**
   * Fits every function to the data. Starts and scales come from the sample.
   *
   * @param near the solution of a similar problem, if one is known
   */
  Solutions fit(
      SampleEvaluator sample, Evaluator data, @Nullable List<double[]> near, Schedule schedule);

  /** Whether the steps over all rows can do with Gram matrices from the sample. */
  default boolean allowsSampling() {
    return true;
  }

  /** The classes that need a function of their own. */
  default int[] fitted(int classes) {
    return IntStream.range(0, classes).toArray();
  }

  /** Each class's surface, from the fitted functions. */
  default List<double[]> surfaces(Terms terms, List<double[]> functions) {
    return functions;
  }

  default DecisionRule rule(Settings settings) {
    return requireNonNullElse(settings.decisionRule(), DecisionRule.DISTANCE);
  }

  /** The rows beyond the cap of their own class's surface. */
  default long cappedRows(List<Reading> readings) {
    return readings.stream().mapToLong(Reading::cappedRows).sum();
  }
}
