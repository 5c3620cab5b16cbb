package qtsvm.train.twin.objective;

import qtsvm.linalg.Cholesky;
import qtsvm.train.terms.Gram;

/** The d × d system as it stands. */
record DirectSystem(Cholesky factor, double[] pull) implements LinearSystem {
  static DirectSystem of(Gram gram, double[] pull, Objective objective) {
    double[][] lower = gram.lower();
    double[] ridge = objective.ridge(gram.terms);
    for (int t = 0; t < ridge.length; t++) {
      lower[t][t] += ridge[t];
    }
    return new DirectSystem(Cholesky.of(lower), pull);
  }

  @Override
  public double[] solution() {
    return factor.solve(pull);
  }

  @Override
  public double[] solve(double[] vector) {
    return factor.solve(vector);
  }
}
