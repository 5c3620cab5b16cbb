package qtsvm.train.twin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import qtsvm.train.rows.Parallel;
import qtsvm.train.sample.WeightedValues;
import qtsvm.train.settings.Candidate;
import qtsvm.train.settings.Settings.Init;
import qtsvm.train.twin.objective.Evaluator;
import qtsvm.train.twin.objective.Objective;
import qtsvm.train.twin.objective.Penalty;
import qtsvm.train.twin.objective.SampleEvaluator;

/**
 * Capped L1 at the data's own scale. With σ the weighted median of abs(r), for the own and the
 * other rows apart, the knee is at σ / 2 and the cap at {@code cap} times σ. A few steps on the
 * sample let σ settle. It is then frozen, and from there on the objective never rises.
 *
 * <p>The descent is tethered, with the size of f on the other rows frozen too: its mean or, from
 * the eigen start, its mean square to first order. σ is in the units of f and may be tiny, so the
 * cheapest fit of all can be to push every own row past the cap.
 */
public record AdaptiveCap(Candidate candidate, double cap) implements TwinLoss {
  private static final double KNEE = 0.5;
  private static final int SCALE_STEPS = 5;

  /** Where most rows are fitted exactly, σ is this share of the mean of abs(r) instead. */
  private static final double LEAST_SCALE = 1e-3;

  /** And where all are, it is this. */
  private static final double TINY = 1e-100;

  @Override
  public Solutions fit(
      SampleEvaluator sample, Evaluator data, @Nullable List<double[]> near, Schedule schedule) {
    return Descent.run(
        data, Parallel.map(sample.rows().classes(), k -> begin(sample, k, schedule)));
  }

  private Descent begin(SampleEvaluator sample, int ownClass, Schedule schedule) {
    Objective squared = Objective.twin(candidate, ownClass, sample.rows().classes());
    boolean eigen = candidate.init() == Init.EIGEN;
    double[] w = eigen ? EigenStart.of(sample, squared) : sample.leastSquares(squared);
    for (int step = 0; step < SCALE_STEPS; step++) {
      // Wrong labels pull least squares far off, so a cap there would cut the wrong rows.
      Objective moving = scaled(sample, squared, w, eigen ? cap : Double.POSITIVE_INFINITY);
      w =
          eigen
              ? EigenStart.refine(sample, squared, moving, w)
              : sample.system(moving, w).solution();
    }
    double[] held = eigen ? EigenStart.timesOthers(sample, squared, w) : sample.pull(squared);
    return new Descent(scaled(sample, squared, w, cap), w, schedule, new OwnCostLimit(held));
  }

  private static Objective scaled(
      SampleEvaluator sample, Objective squared, double[] w, double cap) {
    List<WeightedValues> residuals = sample.residuals(squared, w);
    return squared.withPenalties(penalty(residuals.get(0), cap), penalty(residuals.get(1), cap));
  }

  private static Penalty penalty(WeightedValues sizes, double cap) {
    double scale = Math.max(sizes.quantile(0.5), Math.max(LEAST_SCALE * sizes.mean(), TINY));
    return new Penalty.Rounded(KNEE * scale, cap * scale, 0);
  }
}
