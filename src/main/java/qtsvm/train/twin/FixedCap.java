package qtsvm.train.twin;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import qtsvm.train.rows.Parallel;
import qtsvm.train.settings.Candidate;
import qtsvm.train.twin.objective.Evaluator;
import qtsvm.train.twin.objective.Objective;
import qtsvm.train.twin.objective.Penalty;
import qtsvm.train.twin.objective.SampleEvaluator;

/** The paper's CL1QTSVM: the L1 loss capped at a fixed ε. */
public record FixedCap(Candidate candidate, double cap) implements TwinLoss {
  /** Where the authors' code starts every coefficient. */
  private static final double CONSTANT_START = 1e-3;

  /**
   * The floor under abs(r), as a share of the own rows' mean. No absolute floor suits all starts.
   */
  private static final double FLOOR = 1e-8;

  /**
   * Where the fit rests on capped rows, a row inside the cap outweighs one of them by at most this
   * factor. It is then already held at r = 0, and more weight would only round the other rows out
   * of the Gram matrix.
   */
  private static final double MAX_CONTRAST = 1e10;

  @Override
  public Solutions fit(
      SampleEvaluator sample, Evaluator data, @Nullable List<double[]> near, Schedule schedule) {
    return Reweighting.run(
        data, Parallel.map(sample.rows().classes(), k -> problem(sample, k)), schedule);
  }

  private Reweighting.Problem problem(SampleEvaluator sample, int ownClass) {
    Objective squared = Objective.twin(candidate, ownClass, sample.rows().classes());
    double[] start = new double[sample.terms().count];
    switch (candidate.init()) {
      case ZERO -> {}
      case CONSTANT -> Arrays.fill(start, CONSTANT_START);
      case LEAST_SQUARES -> start = sample.leastSquares(squared);
      case EIGEN -> start = EigenStart.of(sample, squared);
    }
    return new Reweighting.Problem(
        w -> {
          Penalty penalty =
              new Penalty.Fixed(cap, floor(sample.residuals(squared, w).get(0).mean()));
          return squared.withPenalties(penalty, penalty);
        },
        start);
  }

  /** The least abs(r) that is divided by, given the mean over the own rows. */
  private double floor(double mean) {
    if (mean == 0) {
      return cap; // At w = 0 every own row takes s = 1 / ε.
    }
    return Math.max(FLOOR * mean, mean > cap ? Math.min(cap, 1 / (MAX_CONTRAST * cap)) : 0);
  }

  /**
   * The objective need not fall, so nothing could tell a step from a bad sample from a good one.
   */
  @Override
  public boolean allowsSampling() {
    return false;
  }
}
