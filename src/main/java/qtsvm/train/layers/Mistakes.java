package qtsvm.train.layers;

import java.util.Arrays;

/**
 * The labels that a start contradicts. A start that has a whole region wrong may put its rows so
 * far past the loss's cap that layers could not bring them back. So it is scaled down until those
 * labels are, on average, near the cap, where the layers can still find a pattern in them.
 */
final class Mistakes {
  /** In logits. A row this far past the loss's cap keeps a twentieth of its gradient. */
  private static final double MAX_PAST_CAP = 3;

  private double all;
  private double wrong;
  private double deficit;

  /** Adds a row with these logits, by label. */
  void add(double[] logits, int label, double weight) {
    double behind = Arrays.stream(logits).max().orElseThrow() - logits[label];
    all += weight;
    wrong += behind > 0 ? weight : 0;
    deficit += behind * weight;
  }

  /** Their share of the rows' weight. */
  double rate() {
    return wrong / all;
  }

  /** The largest factor on the logits that keeps them near the cap of this η. */
  double maxShare(int classes, double noise) {
    return deficit > 0
        ? Rounding.of((Math.log(classes / noise) + MAX_PAST_CAP) * wrong / deficit)
        : Double.POSITIVE_INFINITY;
  }
}
