package qtsvm.train.twin;

import qtsvm.linalg.Arithmetic;
import qtsvm.train.twin.objective.Evaluator.Reading;
import qtsvm.train.twin.objective.Inverse;

/**
 * Keeps a descent from giving up its own rows: held·w stays as it is at the start, and the own
 * rows' cost may grow only a little.
 */
final class OwnCostLimit {
  private static final double OWN_GROWTH = 1.2;
  private static final int MAX_OVERREACHES = 2;

  private final double[] held;
  private double ownLimit = Double.NaN;
  private int overreaches;

  /** An empty vector holds nothing. */
  OwnCostLimit(double... held) {
    this.held = held;
  }

  /** The inverse, among the steps that leave held·w as it is. */
  Inverse restrict(Inverse inverse) {
    double[] response = held.length == 0 ? held : inverse.solve(held);
    double size = Arithmetic.dot(held, response);
    return vector -> {
      double[] result = inverse.solve(vector);
      if (size > 0) {
        Arithmetic.addScaled(result, -Arithmetic.dot(held, result) / size, response);
      }
      return result;
    };
  }

  /** Whether this reading goes too far. The first one sets the limit. */
  boolean refuses(Reading reading) {
    if (Double.isNaN(ownLimit)) {
      ownLimit = held.length == 0 ? Double.POSITIVE_INFINITY : OWN_GROWTH * reading.ownCost();
    }
    overreaches += reading.ownCost() > ownLimit ? 1 : 0;
    return reading.ownCost() > ownLimit;
  }

  /** Whether only a step that gives up the own rows would gain more. */
  boolean isReached() {
    return overreaches >= MAX_OVERREACHES;
  }
}
