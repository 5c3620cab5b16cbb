package qtsvm.train.twin.objective;

import java.io.Serializable;
import java.util.Arrays;
import qtsvm.model.DecisionRule;
import qtsvm.train.settings.Candidate;
import qtsvm.train.terms.Batch;
import qtsvm.train.terms.Terms;

/**
 * What one surface minimises: Σ v k cost(w·z - t) + ½ c1 ‖w‖², where v is a row's sample weight.
 * Multiplying the quadratic terms by {@code quadraticScale} divides their ridge by its square.
 *
 * @param ownClass the class whose rows are the surface's own
 */
public record Objective(int ownClass, Side own, Side other, double c1, double quadraticScale)
    implements Serializable {

  /** The target t, the factor k and the penalty of either the own rows or the others. */
  public record Side(double target, double factor, Penalty penalty) implements Serializable {
    /** A label that someone has checked is never given up. */
    Penalty penalty(boolean verified) {
      return verified ? penalty.uncapped() : penalty;
    }
  }

  /** The twin problem in least squares: own rows at 0, and the others at ∓1 with weight c2. */
  public static Objective twin(Candidate candidate, int ownClass, int classes) {
    return new Objective(
        ownClass,
        new Side(0, 1, Penalty.SQUARED),
        new Side(-DecisionRule.side(ownClass, classes), candidate.c2(), Penalty.SQUARED),
        candidate.c1(),
        candidate.quadraticScale());
  }

  public Objective withSides(Side newOwn, Side newOther) {
    return new Objective(ownClass, newOwn, newOther, c1, quadraticScale);
  }

  public Objective withPenalties(Penalty ownPenalty, Penalty otherPenalty) {
    return withSides(
        new Side(own.target, own.factor, ownPenalty),
        new Side(other.target, other.factor, otherPenalty));
  }

  Side sideOf(int rowClass) {
    return rowClass == ownClass ? own : other;
  }

  /** Whether the weights are the same at every w. */
  public boolean isLeastSquares() {
    return own.penalty.equals(Penalty.SQUARED) && other.penalty.equals(Penalty.SQUARED);
  }

  /** The diagonal that the ridge adds to the Gram matrix. */
  public double[] ridge(Terms terms) {
    double[] ridge = new double[terms.count];
    Arrays.fill(ridge, 0, terms.linearStart, c1 / (quadraticScale * quadraticScale));
    Arrays.fill(ridge, terms.linearStart, ridge.length, c1);
    terms.matchTail(ridge);
    return ridge;
  }

  /** Overwrites each row's value f with its weight v k s, and sets {@code pulls} to v k s t. */
  public void reweight(Batch batch, double[] values, double[] pulls) {
    short[] classes = batch.classes();
    double[] weights = batch.weights();
    for (int r = 0; r < classes.length; r++) {
      Side side = sideOf(classes[r]);
      values[r] =
          weights[r]
              * side.factor
              * side.penalty(batch.tags().verified()[r]).weight(values[r] - side.target);
      pulls[r] = values[r] * side.target;
    }
    Arrays.fill(pulls, classes.length, batch.length(), 0);
  }
}
