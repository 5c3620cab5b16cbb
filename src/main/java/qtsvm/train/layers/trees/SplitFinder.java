package qtsvm.train.layers.trees;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Layer;

/** Finds the best way to part one node's rows, shown one column's histogram after another. */
final class SplitFinder {
  /** A later split must beat the best by this factor, so that rounding never decides a tie. */
  static final double CLEARLY = 1 + 1e-9;

  /** What sorting categories by pure noise gains for each of them, in units of that noise: 2/π. */
  private static final double SORTING_GAIN = 0.64;

  /** A category's mean is shrunk as if it had this many more rows. */
  private static final double CATEGORY_PRIOR_ROWS = 20;

  private static final int[] IN_ORDER = IntStream.range(0, Binning.MAX_BINS).toArray();

  /**
   * What all nodes of a tree share.
   *
   * @param leastRows in a cell, counted by the node's mean curvature
   * @param thresholds how many of a quantity's cuts are tried, from a random start; 0 for all
   * @param ridge on a cell's constant
   * @param noise what a split at random gains
   */
  record Rules(
      int leastRows, int thresholds, double ridge, double noise, SplittableRandom random) {}

  /** A way to part the rows, by the column at {@code place} in the view. */
  record Split(int place, double gain, long[] goesLeft) {}

  private final Rules rules;
  private final double[] totals;
  private final double meanCurvature;
  private final double least;
  private final double unsplit;
  private final double empty;
  private @Nullable Split best;

  SplitFinder(Rules rules, double[] totals, int rows, int leastRows) {
    this.rules = rules;
    this.totals = totals;
    this.meanCurvature = totals[0] / rows;
    this.least = (leastRows - 0.5) * meanCurvature;
    this.empty = 1e-7 * meanCurvature;
    double squares = 0;
    for (int s = 1; s < totals.length; s++) {
      squares += totals[s] * totals[s];
    }
    this.unsplit = squares / (totals[0] + rules.ridge);
  }

  /** The best so far, if any gains. */
  @Nullable Split best() {
    return best;
  }

  void consider(int place, Binning column, double[] histogram) {
    int bins = column.values().length;
    int width = totals.length;
    if (column instanceof Binning.Nominal) {
      int[] sorted = byMean(histogram, bins, 1 + rules.random.nextInt(width - 1));

      double luck = SORTING_GAIN * rules.noise * Math.max(0, sorted.length - 2);
      scan(place, histogram, sorted, sorted.length, 1, luck);
      return;
    }
    int stride = rules.thresholds == 0 ? 1 : Math.max(1, bins / rules.thresholds);
    boolean gaps = histogram[(bins - 1) * width] > empty;
    scan(place, histogram, IN_ORDER, gaps ? bins : bins - 1, stride, 0);
    if (gaps) {
      int[] missingFirst = new int[bins];
      Arrays.setAll(missingFirst, i -> (i + bins - 1) % bins);
      scan(place, histogram, missingFirst, bins, stride, 0);
    }
  }

  /** The bins that have rows, by their mean of one target. Ties keep their order. */
  private int[] byMean(double[] sums, int bins, int target) {
    double mean = totals[target] / totals[0];
    double prior = CATEGORY_PRIOR_ROWS * meanCurvature;
    int[] sorted = new int[bins];
    double[] keys = new double[bins];
    int size = 0;
    for (int bin = 0, at = 0; bin < bins; bin++, at += totals.length) {
      if (sums[at] > empty) {
        double key = (sums[at + target] - mean * sums[at]) / (sums[at] + prior);
        int place = size++;
        for (; place > 0 && keys[place - 1] > key; place--) {
          keys[place] = keys[place - 1];
          sorted[place] = sorted[place - 1];
        }
        keys[place] = key;
        sorted[place] = bin;
      }
    }
    return Arrays.copyOf(sorted, size);
  }

  /** Tries sending the first few of these bins left. */
  private void scan(int place, double[] sums, int[] order, int count, int stride, double luck) {
    int width = totals.length;
    double toBeat = CLEARLY * (unsplit + luck + (best == null ? empty : best.gain));
    double curvature = 0;
    double first = 0;
    double second = 0;
    double third = 0;
    double heavier = 0;
    int last = -1;
    // The first bin is always tried, since it may hold the missing values.
    for (int i = 0, next = rules.random.nextInt(stride); i < count - 1; i++) {
      int at = order[i] * width;
      curvature += sums[at];
      first += sums[at + 1];
      if (width > 2) {
        second += sums[at + 2];
        third += sums[at + 3];
      }
      if ((i < next && i > 0) || curvature < least) {
        continue;
      }
      next += i < next ? 0 : stride;
      if (totals[0] - curvature < least) {
        break;
      }
      double left = first * first;
      double right = square(totals[1] - first);
      if (width > 2) {
        left += second * second + third * third;
        right += square(totals[2] - second) + square(totals[3] - third);
      }
      double below = curvature + rules.ridge;
      double above = totals[0] - curvature + rules.ridge;
      if (left * above + right * below > toBeat * below * above) {
        toBeat = CLEARLY * (left / below + right / above);
        heavier = below - above;
        last = i;
      }
    }
    if (last >= 0) {
      double gain = toBeat / CLEARLY - unsplit - luck;
      best = new Split(place, gain, sides(sums, order, count, last, heavier > empty));
    }
  }

  /** The cut goes midway through any empty bins. Bins outside the order join the heavier side. */
  private long[] sides(double[] sums, int[] order, int count, int last, boolean leftIsHeavier) {
    int gapEnd = last;
    while (gapEnd + 2 < count && sums[order[gapEnd + 1] * totals.length] <= empty) {
      gapEnd++;
    }
    long[] goesLeft = new long[Layer.WORDS];
    Arrays.fill(goesLeft, leftIsHeavier ? -1L : 0);
    for (int i = 0; i < count; i++) {
      if ((i <= (last + gapEnd) / 2) != leftIsHeavier) {
        goesLeft[order[i] >> 6] ^= 1L << order[i];
      }
    }
    return goesLeft;
  }

  private static double square(double x) {
    return x * x;
  }
}
