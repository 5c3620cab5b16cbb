package qtsvm.train.twin.objective;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import qtsvm.linalg.Arithmetic;
import qtsvm.train.terms.Batch;
import qtsvm.train.terms.Gram;
import qtsvm.train.terms.NarrowBatch;
import qtsvm.train.terms.Scratch;
import qtsvm.train.terms.Terms;
import qtsvm.train.twin.objective.Evaluator.Query;
import qtsvm.train.twin.objective.Evaluator.Reading;

/** What the rows add to one surface's objective and gradient and, if asked, to its system. */
public final class Sums implements Serializable {
  private static final long serialVersionUID = 1L;

  private double ownCost;
  private double otherCost;
  private long cappedRows;
  private long cappedOthers;

  /** Σ v k s. */
  double activeWeight;

  /** Σ v k s r z. */
  public final double[] gradient;

  /** Σ v k s t z, filled along with the Gram matrix. */
  public final double[] pull;

  /** Σ v k s z zᵀ. */
  public final @Nullable Gram gram;

  public Sums(Terms terms, boolean withSystem) {
    gradient = new double[terms.count];
    pull = new double[withSystem ? terms.count : 0];
    gram = withSystem ? new Gram(terms) : null;
  }

  /** Adds a batch to the sums of each query. */
  static void add(List<Sums> sums, Terms terms, List<Query> queries, Batch batch, Scratch scratch) {
    int count = queries.size();
    double[][] buffers = scratch.arrays(Scratch.Use.ROWS, 2 * count, batch.length());
    double[][] values = Arrays.copyOf(buffers, count);
    double[][] factors = Arrays.copyOfRange(buffers, count, 2 * count);
    batch.values(terms, queries.stream().map(Query::w).toArray(double[][]::new), values);
    for (int i = 0; i < count; i++) {
      sums.get(i).addCosts(queries.get(i).objective(), batch, values[i], factors[i]);
    }
    batch.addTerms(
        terms, factors, sums.stream().map(sum -> sum.gradient).toArray(double[][]::new), scratch);
    for (int i = 0; i < count; i++) {
      Gram gram = sums.get(i).gram;
      if (gram != null) {
        queries.get(i).objective().reweight(batch, values[i], factors[i]);
        batch.addTerms(terms, factors[i], sums.get(i).pull, scratch);
        ((NarrowBatch) batch).addGram(values[i], gram, scratch);
      }
    }
  }

  /** Adds each of the right sums to its left one. */
  static List<Sums> merge(List<Sums> left, List<Sums> right) {
    for (int i = 0; i < left.size(); i++) {
      left.get(i).add(right.get(i));
    }
    return left;
  }

  private void add(Sums other) {
    activeWeight += other.activeWeight;
    ownCost += other.ownCost;
    otherCost += other.otherCost;
    cappedRows += other.cappedRows;
    cappedOthers += other.cappedOthers;
    Arithmetic.addScaled(gradient, 1, other.gradient);
    Arithmetic.addScaled(pull, 1, other.pull);
    if (gram != null && other.gram != null) {
      gram.add(1, other.gram);
    }
  }

  /** Adds the ridge. */
  public Reading reading(Terms terms, Query query, Supplier<Inverse> system) {
    double[] ridge = query.objective().ridge(terms);
    double[] w = query.w();
    double[] slope = gradient.clone();
    double ridgeCost = 0;
    for (int t = 0; t < w.length; t++) {
      slope[t] += ridge[t] * w[t];
      ridgeCost += 0.5 * ridge[t] * w[t] * w[t];
    }
    return new Reading(
        ownCost + otherCost + ridgeCost,
        ownCost,
        ridgeCost,
        slope,
        cappedRows,
        cappedOthers,
        system);
  }

  /** Also sets {@code factors} to v k s r. */
  private void addCosts(Objective objective, Batch batch, double[] values, double[] factors) {
    short[] classes = batch.classes();
    double[] weights = batch.weights();
    // Indexed by side, since a branch on the class would be mispredicted every other row.
    Objective.Side[] sides = {objective.own(), objective.other()};
    double[] costs = new double[2];
    int[] capped = new int[2];
    boolean[] verified = batch.tags().verified();
    double activeSum = 0;
    for (int r = 0; r < classes.length; r++) {
      int which = -(classes[r] ^ objective.ownClass()) >>> 31;
      Objective.Side side = sides[which];
      double residual = values[r] - side.target();
      double weight = weights[r] * side.factor();
      Penalty penalty = side.penalty(verified[r]);
      double active = weight * penalty.weight(residual);
      activeSum += active;
      costs[which] += weight * penalty.cost(residual);
      factors[r] = active * residual;
      capped[which] += weight > 0 && penalty.isCapped(residual) ? 1 : 0;
    }
    Arrays.fill(factors, classes.length, batch.length(), 0);
    activeWeight += activeSum;
    ownCost += costs[0];
    otherCost += costs[1];
    cappedRows += capped[0];
    cappedOthers += capped[1];
  }
}
