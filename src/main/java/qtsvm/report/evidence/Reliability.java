package qtsvm.report.evidence;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import qtsvm.model.Classifier;

/**
 * How often stated probabilities came true, in bins of equal width: those of the second class where
 * there are two, and of the likeliest class otherwise.
 */
public final class Reliability implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BINS = 10;

  /** A gap between stated and observed is visible once it adds up to this share of the rows. */
  private static final double VISIBLE = 0.03;

  public record Bin(long rows, double stated, double observed) {}

  private final long[] rows = new long[BINS];
  private final long[] hits = new long[BINS];
  private final double[] stated = new double[BINS];

  void add(double[] probabilities, int label) {
    int claimed = probabilities.length == 2 ? 1 : Classifier.argmax(probabilities);
    int bin = Math.min(BINS - 1, (int) (BINS * probabilities[claimed]));
    rows[bin]++;
    hits[bin] += label == claimed ? 1 : 0;
    stated[bin] += probabilities[claimed];
  }

  void merge(Reliability other) {
    for (int bin = 0; bin < BINS; bin++) {
      rows[bin] += other.rows[bin];
      hits[bin] += other.hits[bin];
      stated[bin] += other.stated[bin];
    }
  }

  /** Whether the probabilities stray from what came true, by more than chance would. */
  public boolean isOff() {
    return isVisible(bin -> Math.abs(bin.stated - bin.observed));
  }

  /** Whether the likeliest class is wrong more often than the probabilities allow. */
  public boolean isOverconfident(int classes) {
    return isVisible(
        bin -> (classes == 2 && bin.stated < 0.5 ? -1 : 1) * (bin.stated - bin.observed));
  }

  /** Counts only what lies beyond two standard errors in each bin. */
  private boolean isVisible(ToDoubleFunction<Bin> gap) {
    double excess = 0;
    for (Bin bin : bins()) {
      double chance = 2 * Math.sqrt(bin.rows * bin.stated * (1 - bin.stated));
      excess += Math.max(0, bin.rows * gap.applyAsDouble(bin) - Math.max(1, chance));
    }
    return excess > VISIBLE * Arrays.stream(rows).sum();
  }

  /** The bins that have rows. */
  public List<Bin> bins() {
    return IntStream.range(0, BINS)
        .filter(bin -> rows[bin] > 0)
        .mapToObj(bin -> new Bin(rows[bin], stated[bin] / rows[bin], 1.0 * hits[bin] / rows[bin]))
        .toList();
  }
}
