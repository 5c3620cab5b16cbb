package qtsvm.train.twin;

import java.util.List;
import qtsvm.linalg.Arithmetic;
import qtsvm.train.twin.objective.Evaluator;
import qtsvm.train.twin.objective.Evaluator.Query;
import qtsvm.train.twin.objective.Evaluator.Reading;
import qtsvm.train.twin.objective.Objective;

/** How far to go against one direction. A step that fails is shortened. */
final class LineSearch {
  /** A preview tries at most this many times the whole step. */
  private static final double LONGEST = 8;

  private final double[] direction;
  private double length = 1;
  private int failures;

  LineSearch(double[] direction) {
    this.direction = direction;
  }

  /** The step to try. */
  double[] move() {
    return Arithmetic.scaled(-length, direction);
  }

  /** What the whole step would gain, if the curvature were right. */
  double expectedGain(Reading here) {
    return 0.5 * Arithmetic.dot(direction, here.gradient());
  }

  /**
   * Doubles the step while a sample says that it gains more. The sample's slope is corrected to the
   * true one, so only its bend counts. A hinge bends ever less as w grows, which no curvature
   * foresees.
   */
  void lengthen(Evaluator sample, Objective objective, double[] w, Reading here) {
    Reading start = sample.read(List.of(new Query(objective, w, false))).get(0);
    double correction =
        Arithmetic.dot(direction, start.gradient()) - Arithmetic.dot(direction, here.gradient());
    double best = Double.POSITIVE_INFINITY;
    for (double tried = 1; tried <= LONGEST; tried *= 2) {
      Query query = new Query(objective, Arithmetic.plusScaled(w, -tried, direction), false);
      double value = sample.read(List.of(query)).get(0).value() + tried * correction;
      if (!(value < best)) {
        return;
      }
      best = value;
      length = tried;
    }
  }

  /** Shortens a step that raised the objective, and returns how many have. */
  int fail(Reading here, Reading trial) {
    // The minimum of the parabola through both values and the slope here.
    double fall = length * Arithmetic.dot(direction, here.gradient());
    double share = 0.5 * fall / (trial.value() - here.value() + fall);
    length *= share > 0.1 ? Math.min(share, 0.5) : 0.1;
    return ++failures;
  }

  /** Shortens a step that went too far in another way. */
  void retreat() {
    length /= 4;
  }
}
