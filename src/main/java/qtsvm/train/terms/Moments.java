package qtsvm.train.terms;

import java.io.Serializable;
import java.util.Arrays;
import qtsvm.linalg.Arithmetic;

/**
 * What stands in for the Gram matrix of wide data.
 *
 * @param sums Σ v z
 * @param squares Σ v z², term by term
 */
public record Moments(double[] sums, double[] squares) implements Serializable {
  /** Those of no rows. */
  public Moments(Terms terms) {
    this(new double[terms.count], new double[terms.count]);
  }

  /** Adds the rows of a wide batch. */
  public void add(Terms terms, Batch batch, Scratch scratch) {
    double[] weights = Arrays.copyOf(batch.weights(), batch.length());
    batch.addTerms(terms, weights, sums, scratch);
    ((WideBatch) batch).addSquares(terms, weights, squares, scratch);
  }

  /** Adds other rows' moments, and returns these. */
  public Moments merge(Moments other) {
    Arithmetic.addScaled(sums, 1, other.sums);
    Arithmetic.addScaled(squares, 1, other.squares);
    return this;
  }
}
