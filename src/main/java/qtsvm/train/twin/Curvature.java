package qtsvm.train.twin;

import java.util.ArrayList;
import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.train.twin.objective.Inverse;

/**
 * The inverse of a reweighted system, corrected by how the gradient really changed over the last
 * steps (L-BFGS with H⁻¹ as its first guess). H bounds the objective's curvature rather than equals
 * it, and may come from a sample, so plain reweighting would need several times as many passes.
 */
final class Curvature implements Inverse {
  private static final int MEMORY = 12;

  /** With more terms than this, half as many steps are kept. */
  private static final int LONG = 10_000;

  private record Step(double[] move, double[] change, double overlap) {}

  private final List<Step> steps = new ArrayList<>();

  private Inverse inverse;

  Curvature(Inverse inverse) {
    this.inverse = inverse;
  }

  void replace(Inverse newInverse) {
    inverse = newInverse;
  }

  /** Learns that the gradient changed by {@code change} over {@code move}. */
  void observe(double[] move, double[] change) {
    double overlap = Arithmetic.dot(move, change);
    if (overlap > 0) {
      if (steps.size() == (move.length > LONG ? MEMORY / 2 : MEMORY)) {
        steps.remove(0);
      }
      steps.add(new Step(move, change, overlap));
    } else {
      // The objective is concave here, where the plain step is the safe one.
      steps.clear();
    }
  }

  @Override
  public double[] solve(double[] gradient) {
    double[] rest = gradient.clone();
    double[] shares = new double[steps.size()];
    for (int i = shares.length - 1; i >= 0; i--) {
      Step step = steps.get(i);
      shares[i] = Arithmetic.dot(step.move, rest) / step.overlap;
      Arithmetic.addScaled(rest, -shares[i], step.change);
    }
    double[] result = Arithmetic.scaled(stretch(), inverse.solve(rest));
    for (int i = 0; i < shares.length; i++) {
      Step step = steps.get(i);
      double share = shares[i] - Arithmetic.dot(step.change, result) / step.overlap;
      Arithmetic.addScaled(result, share, step.move);
    }
    return result;
  }

  /** How many times flatter than H the objective was along the last step. */
  private double stretch() {
    if (steps.isEmpty()) {
      return 1;
    }
    Step last = steps.get(steps.size() - 1);
    double expected = Arithmetic.dot(last.change, inverse.solve(last.change));
    return expected > 0 ? last.overlap / expected : 1;
  }
}
