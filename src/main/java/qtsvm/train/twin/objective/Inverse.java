package qtsvm.train.twin.objective;

/** The inverse of a positive definite matrix, or a guess at it. */
public interface Inverse {
  /** It, times any vector. */
  double[] solve(double[] vector);
}
