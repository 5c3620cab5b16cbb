package qtsvm.train.layers;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.bins.ColumnSet;

/**
 * The driver's rows, binned: those that train, and after them any validation rows of the user's.
 *
 * @param training how many of the rows train
 * @param expansion how many distinct rows of the data one of them stands for
 * @param prior by output: the logit of the classes' shares
 */
record LayerSample(
    ColumnSet columns, BinnedRows rows, int training, double expansion, double[] prior) {
  static final int FOLDS = 8;

  /** Further folds are held out in turn, until they have this many rows. */
  private static final int ENOUGH_HELD_OUT = 2000;

  /** Or until a layer for each would cost more than this many rows times columns. */
  private static final double FOLD_BUDGET = 2e6;

  /** What an output costs a layer, in columns. */
  private static final int OUTPUT_COST = 12;

  /**
   * One way to hold rows out.
   *
   * @param weights by row, and 0 for those that do not train
   */
  record Holdout(double[] weights, int[] heldOut) {}

  static LayerSample of(ColumnSet columns, BinnedRows rows, int training) {
    double[] shares = new double[Math.max(2, rows.outputs())];
    IntStream.range(0, training).forEach(r -> shares[rows.classes()[r]] += rows.weights()[r]);
    double total = Arrays.stream(shares).sum();
    double[] prior =
        rows.outputs() == 1
            ? new double[] {Math.log(shares[1] / shares[0])}
            : Arrays.stream(shares).map(share -> Math.log(share * shares.length / total)).toArray();
    return new LayerSample(
        columns, rows, training, Rounding.of(total / training), Rounding.of(prior));
  }

  /** Equal features share a fold. The sample was drawn by the hash's other end. */
  static int foldOf(long hash) {
    return (int) (hash >>> 8) & (FOLDS - 1);
  }

  /** A hash that falls in this fold. */
  static long hashOf(int fold) {
    return (long) fold << 8;
  }

  boolean hasValidation() {
    return training < rows.size();
  }

  /** As many folds as it usually takes to judge. */
  int usualFolds() {
    double cost = (double) training * (columns.view(0).length + OUTPUT_COST * rows.outputs());
    double enough = Math.ceil((double) ENOUGH_HELD_OUT * FOLDS / training);
    return (int) Math.max(1, Math.min(enough, FOLD_BUDGET / cost));
  }

  /** The user's validation rows, or else up to this many folds: maybe none. */
  List<Holdout> holdouts(int folds) {
    if (hasValidation()) {
      double[] weights = rows.weights().clone();
      Arrays.fill(weights, training, weights.length, 0);
      return List.of(new Holdout(weights, IntStream.range(training, rows.size()).toArray()));
    }
    return IntStream.range(0, FOLDS)
        .mapToObj(this::without)
        .filter(each -> each.heldOut.length > 0 && 2 * each.heldOut.length < training)
        .limit(folds)
        .toList();
  }

  /** New logits: this share of the twin surfaces', and the rest from the classes' shares. */
  double[][] start(double twinShare) {
    double[][] logits = new double[rows.outputs()][];
    Arrays.setAll(
        logits,
        k ->
            Arrays.stream(rows.twin()[k])
                .map(x -> twinShare * x + (1 - twinShare) * prior[k])
                .toArray());
    return logits;
  }

  private Holdout without(int fold) {
    int[] heldOut =
        IntStream.range(0, training).filter(r -> foldOf(rows.hashes()[r]) == fold).toArray();
    double[] weights = rows.weights().clone();
    Arrays.stream(heldOut).forEach(r -> weights[r] = 0);
    return new Holdout(weights, heldOut);
  }
}
