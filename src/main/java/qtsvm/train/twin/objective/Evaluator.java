package qtsvm.train.twin.objective;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;

/** Rows that an objective can be evaluated on: some on the driver, or all of them. */
public sealed interface Evaluator permits SampleEvaluator, FullEvaluator {
  /** Answers all the queries, in one pass where they fit. */
  List<Reading> read(List<Query> queries);

  /**
   * An objective and a point.
   *
   * @param exact whether the system must have every row in its Gram matrix
   */
  record Query(Objective objective, double[] w, boolean exact) implements Serializable {}

  /**
   * The objective at a point.
   *
   * @param ownCost the part of the value that comes from the own rows
   * @param ridgeCost the part that comes from the ridge
   * @param cappedRows the own rows beyond the cap
   * @param cappedOthers the other rows beyond it
   * @param system the reweighted system there, which is dear, and so is built only on request. It
   *     is a {@link LinearSystem} unless the data are wide
   */
  record Reading(
      double value,
      double ownCost,
      double ridgeCost,
      double[] gradient,
      long cappedRows,
      long cappedOthers,
      Supplier<Inverse> system) {}
}
