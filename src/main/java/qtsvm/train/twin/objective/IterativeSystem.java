package qtsvm.train.twin.objective;

import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.train.sample.ScaledSample;

/** The system of wide rows on the driver, never formed, and solved by conjugate gradients. */
final class IterativeSystem implements LinearSystem {
  /** It gives only starts, which a descent then improves. */
  private static final int MAX_STEPS = 25;

  private static final double TOL = 1e-4;

  private final ScaledSample rows;
  private final RowWeights byRow;
  private final double[] ridge;
  private final Inverse guess;

  IterativeSystem(ScaledSample rows, Objective objective, RowWeights byRow) {
    this.rows = rows;
    this.byRow = byRow;
    this.ridge = objective.ridge(rows.terms());
    this.guess =
        new DiagonalSystem(
            rows.terms(), rows.moments(), Arrays.stream(byRow.weights()).sum(), objective);
  }

  @Override
  public double[] solution() {
    return solve(rows.sumTerms(byRow.pulls()));
  }

  @Override
  public double[] solve(double[] vector) {
    double[] solution = new double[vector.length];
    double[] residual = vector.clone();
    double[] direction = guess.solve(residual);
    double size = Arithmetic.dot(residual, direction);
    double enough = TOL * size;
    for (int step = 0; step < MAX_STEPS && size > enough; step++) {
      double[] product = times(direction);
      double curvature = Arithmetic.dot(direction, product);
      if (!(curvature > 0)) {
        break;
      }
      Arithmetic.addScaled(solution, size / curvature, direction);
      Arithmetic.addScaled(residual, -size / curvature, product);
      double[] next = guess.solve(residual);
      double nextSize = Arithmetic.dot(residual, next);
      direction = Arithmetic.plusScaled(next, nextSize / size, direction);
      size = nextSize;
    }
    return solution;
  }

  private double[] times(double[] vector) {
    double[] factors = rows.values(vector);
    Arrays.setAll(factors, row -> factors[row] * byRow.weights()[row]);
    double[] product = rows.sumTerms(factors);
    Arrays.setAll(product, t -> product[t] + ridge[t] * vector[t]);
    return product;
  }
}
