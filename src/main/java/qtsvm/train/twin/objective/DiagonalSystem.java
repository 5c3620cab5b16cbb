package qtsvm.train.twin.objective;

import qtsvm.linalg.Arithmetic;
import qtsvm.train.terms.Moments;
import qtsvm.train.terms.Terms;

/**
 * A cheap guess at the inverse of wide data's system, to steer by. It takes the terms, once
 * centred, to be uncorrelated. That is far from true along the leading axes, which the head's
 * linear terms cover: so the tail is kept at right angles to them.
 */
final class DiagonalSystem implements Inverse {
  /** Even where the hinge charges no row, this share of them counts. */
  private static final double LEAST_ACTIVE = 1e-3;

  private final Terms terms;
  private final Moments moments;
  private final double[] inverses;

  /** Takes Σ v k s, for how much of the rows' weight is in play. */
  DiagonalSystem(Terms terms, Moments moments, double activeWeight, Objective objective) {
    this.terms = terms;
    this.moments = moments;
    this.inverses = objective.ridge(terms);
    double[] sums = moments.sums();
    double weight = sums[terms.constant()];
    double active = Math.max(LEAST_ACTIVE, activeWeight / weight);
    for (int t = 0; t < inverses.length; t++) {
      double spread =
          t == terms.constant() ? weight : moments.squares()[t] - sums[t] / weight * sums[t];
      double entry = active * Math.max(spread, 1e-9 * moments.squares()[t]) + inverses[t];
      inverses[t] = entry > 0 ? 1 / entry : 0;
    }
  }

  @Override
  public double[] solve(double[] vector) {
    int constant = terms.constant();
    double[] sums = moments.sums();
    double[] result = Arithmetic.plusScaled(vector, -vector[constant] / sums[constant], sums);
    terms.removeAxes(result);
    for (int t = 0; t < result.length; t++) {
      result[t] *= inverses[t];
    }
    terms.removeAxes(result);
    result[constant] = 0;
    result[constant] =
        vector[constant] * inverses[constant] - Arithmetic.dot(sums, result) / sums[constant];
    return result;
  }
}
