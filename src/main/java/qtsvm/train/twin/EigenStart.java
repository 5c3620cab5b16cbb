package qtsvm.train.twin;

import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Lanczos;
import qtsvm.train.twin.objective.LinearSystem;
import qtsvm.train.twin.objective.Objective;
import qtsvm.train.twin.objective.Objective.Side;
import qtsvm.train.twin.objective.Penalty;
import qtsvm.train.twin.objective.SampleEvaluator;

/**
 * The leading generalised eigenvector of (the other rows' Gram matrix, the own rows' plus the
 * ridge). Random label flips only mix the two matrices, which leaves their eigenvectors in place.
 */
final class EigenStart {
  private static final Side IGNORED = new Side(0, 0, Penalty.SQUARED);
  private static final Side AT_ZERO = new Side(0, 1, Penalty.SQUARED);

  private EigenStart() {}

  /** That vector. */
  static double[] of(SampleEvaluator sample, Objective squared) {
    LinearSystem own =
        sample.system(squared.withSides(AT_ZERO, IGNORED), new double[sample.terms().count]);
    double[] pull = sample.pull(squared);
    double[] vector = Lanczos.leading(v -> timesOthers(sample, squared, v), own::solve, pull);
    return normalised(sample, squared, vector);
  }

  /**
   * One step of inverse iteration from w, with the own rows weighted as in {@code capped}. Unlike a
   * plain step, it keeps a surface that has other rows on both of its sides.
   */
  static double[] refine(SampleEvaluator sample, Objective squared, Objective capped, double[] w) {
    double[] others = timesOthers(sample, squared, w);
    double[] vector = sample.system(capped.withSides(capped.own(), IGNORED), w).solve(others);
    return normalised(sample, squared, vector);
  }

  /** The other rows' Gram matrix times the vector. */
  static double[] timesOthers(SampleEvaluator sample, Objective squared, double[] vector) {
    return sample.costGradient(squared.withSides(IGNORED, AT_ZERO), vector);
  }

  /**
   * Gives f a mean square of 1 on the other rows, and leans it towards their target. Least squares
   * would give it almost no length where those rows lie on both sides of the surface.
   */
  private static double[] normalised(SampleEvaluator sample, Objective squared, double[] vector) {
    double[] pull = sample.pull(squared);
    // The constant term is 1, so its pull is the other rows' weight.
    double weight = Math.abs(pull[sample.terms().constant()]) / squared.other().factor();
    double squares = Arithmetic.dot(vector, timesOthers(sample, squared, vector));
    double length = squares > 0 ? Math.sqrt(weight / squares) : 0;
    return Arithmetic.scaled(Math.copySign(length, Arithmetic.dot(vector, pull)), vector);
  }
}
