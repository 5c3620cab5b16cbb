package qtsvm.train.layers.bins;

import java.util.Arrays;
import qtsvm.model.layers.Binning;

/** A quantity's distinct values in the sample, from which its bins are cut. */
public final class Quantiles {
  /** One bin is kept for missing values. */
  private static final int BINS = Binning.MAX_BINS - 1;

  /** This share of the values at each end counts as if it were no further out. */
  private static final double TAIL = 0.005;

  private final double[] values;
  private final int[] counts;
  private final double low;
  private final double high;

  /** NaN is left out. */
  public Quantiles(double[] column) {
    double[] sorted = Arrays.stream(column).filter(x -> !Double.isNaN(x)).toArray();
    Arrays.sort(sorted);
    int tail = (int) (TAIL * sorted.length);
    int last = sorted.length - 1;
    tail = last >= 0 && sorted[tail] < sorted[last - tail] ? tail : 0;
    low = last < 0 ? 0 : sorted[tail];
    high = last < 0 ? 0 : sorted[last - tail];
    int[] repeats = new int[sorted.length];
    int distinct = 0;
    for (double value : sorted) {
      if (distinct == 0 || value != sorted[distinct - 1]) {
        sorted[distinct++] = value;
      }
      repeats[distinct - 1]++;
    }
    values = Arrays.copyOf(sorted, distinct);
    counts = Arrays.copyOf(repeats, distinct);
  }

  /** Whether there are more values than bins. */
  boolean isCoarse() {
    return values.length > BINS;
  }

  /** The bins of a feature, with every cut moved by this part of a bin. */
  public Binning.Numeric binning(int feature, double shift) {
    double[] cuts = cuts(shift);
    return new Binning.Numeric(feature, cuts, readings(cuts));
  }

  /**
   * Cuts into bins of equal counts, where no value counts for more than a bin: else a column that
   * is mostly 0 would spend its bins there.
   *
   * @param shift moves every cut by this part of a bin
   */
  private double[] cuts(double shift) {
    double total = Arrays.stream(counts).sum();
    double cap = total;
    for (int round = 0; round < 16 && isCoarse() && total / BINS < cap; round++) {
      cap = total / BINS;
      total = 0;
      for (int count : counts) {
        total += Math.min(count, cap);
      }
    }
    double[] cuts = new double[BINS - 1];
    int size = 0;
    double passed = 0;
    for (int i = 0; i + 1 < values.length && size < cuts.length; i++) {
      passed += Math.min(counts[i], cap);
      if (!isCoarse() || passed >= (size + 1 - shift) * total / BINS) {
        double middle = 0.5 * (values[i] + values[i + 1]);
        cuts[size++] = middle < values[i + 1] ? middle : values[i];
      }
    }
    return Arrays.copyOf(cuts, size);
  }

  /**
   * What a quadric reads for each bin: half its rank, which tames a long tail, and half its mean,
   * which keeps a straight boundary straight. A missing value reads as the centre.
   */
  private double[] readings(double[] cuts) {
    double[] sizes = new double[cuts.length + 2];
    double[] means = new double[sizes.length];
    for (int i = 0, bin = 0; i < values.length; i++) {
      bin += bin < cuts.length && cuts[bin] < values[i] ? 1 : 0;
      double clipped = Math.max(low, Math.min(high, values[i]));
      sizes[bin] += counts[i];
      means[bin] += high > low ? counts[i] * ((clipped - low) / (high - low)) : 0;
    }
    double[] ranks = new double[sizes.length];
    double passed = 0;
    for (int bin = 0; bin < sizes.length; passed += sizes[bin++]) {
      means[bin] /= Math.max(1, sizes[bin]);
      ranks[bin] = passed + sizes[bin] / 2;
    }
    standardise(means, sizes);
    standardise(ranks, sizes);
    double[] readings = new double[sizes.length];
    for (int bin = 0; bin <= cuts.length; bin++) {
      // As floats they take half the digits in a file.
      readings[bin] = Double.parseDouble(Float.toString((float) (0.5 * (means[bin] + ranks[bin]))));
    }
    return readings;
  }

  private static void standardise(double[] numbers, double[] weights) {
    double total = Math.max(1, Arrays.stream(weights).sum());
    double mean = 0;
    for (int i = 0; i < numbers.length; i++) {
      mean += weights[i] * numbers[i] / total;
    }
    double variance = 0;
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] -= mean;
      variance += weights[i] * numbers[i] * numbers[i] / total;
    }
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = variance > 0 ? numbers[i] / Math.sqrt(variance) : 0;
    }
  }
}
