package qtsvm.train.layers.trees;

import static qtsvm.train.rows.IntegerSums.high;
import static qtsvm.train.rows.IntegerSums.low;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Layer;
import qtsvm.train.rows.Parallel;

/** Finds the best way to part one leaf's rows, from its histograms. */
public final class SplitFinder {
  /** What sorting categories by pure noise gains for each of them, in units of that noise: 2/π. */
  private static final double SORTING_GAIN = 0.64;

  /** A category's mean is shrunk as if it had this many more rows. */
  private static final double CATEGORY_PRIOR_ROWS = 20;

  /**
   * A split that takes off less than this share of a leaf's curvature leaves the other columns'
   * histograms much as they were. So their best splits may follow it with no new pass, and trees
   * that peel off small groups get deep.
   */
  private static final double SLIVER = 0.15;

  /** The most splits in a row that come from one histogram. */
  private static final int CHAIN = 3;

  private static final int[] IN_ORDER = IntStream.range(0, Binning.MAX_BINS).toArray();

  /**
   * What the leaves of one pass share.
   *
   * @param leastRows of the drawn rows in a leaf, counted by its parent's mean curvature
   * @param ridge on a leaf's constant
   * @param noise what a split at random gains
   * @param logOdds by place in the view, that a column matters. They decide among splits that gain
   *     no more than chance, so trees keep trying the columns of a pattern that no one split shows
   * @param directions by place in the view: 1 or -1 where the output may only rise or only fall
   */
  public record Rules(
      int leastRows, double ridge, double noise, int[] directions, double[] logOdds) {}

  /**
   * A way to part the rows.
   *
   * @param goesLeft a bit for each bin
   * @param next for the heavier side, where that is nearly the whole leaf; else null
   */
  public record Split(
      Slots column, double gain, long[] goesLeft, boolean leftIsHeavier, @Nullable Split next) {}

  /**
   * The best cut of one column, after the slot {@code order[last]}, with these sums to its left.
   */
  private record Cut(
      Slots column,
      int at,
      int[] order,
      int count,
      int last,
      double gain,
      double score,
      long left) {}

  private final Rules rules;
  private final long[] sums;

  /** Where the second plane lies after the first, or 0 if there is one target. */
  private final int second;

  private final double ridge;
  private final double least;

  /** What a split at random gains, in the units of the sums. */
  private final double unit;

  private final double meanCurvature;
  private long total;
  private long secondTotal;
  private final double unsplit;

  /** Of different columns, the best first. */
  private final List<Cut> cuts = new ArrayList<>();

  private SplitFinder(Rules rules, Histograms layout, long[] sums, int start, int[] offsets) {
    this.rules = rules;
    this.sums = sums;
    this.second = layout.mixing().length == 1 ? 0 : offsets[offsets.length - 1];
    for (int at = start; at < start + offsets[1]; at++) {
      total += sums[at];
      secondTotal += second == 0 ? 0 : sums[at + second];
    }
    this.ridge = rules.ridge * layout.scale();
    this.unit = rules.noise * layout.scale();
    this.meanCurvature =
        (double) low(total) / Math.max(1, sums[start + offsets[offsets.length - 2]]);
    this.least = Math.max(1, (rules.leastRows - 0.5) * meanCurvature);
    this.unsplit = squares(total, secondTotal) / (low(total) + ridge);
  }

  /** For each of the histograms' nodes, the best split that gains anything, if there is one. */
  public static List<Optional<Split>> find(Histograms layout, long[] sums, Rules rules) {
    int[] offsets = layout.offsets();
    int length = Histograms.planes(layout.mixing().length) * offsets[offsets.length - 1];
    return Parallel.map(
        layout.nodes(),
        node -> {
          SplitFinder finder = new SplitFinder(rules, layout, sums, node * length, offsets);
          for (int c = 0;
              c < layout.columns().size() && low(finder.total) >= 2 * finder.least;
              c++) {
            finder.consider(layout.columns().get(c), node * length + offsets[c]);
          }
          return Optional.ofNullable(finder.chain(0, layout.scale()));
        });
  }

  private void consider(Slots column, int at) {
    int count = column.count();
    if (!column.ordered()) {
      int[] sorted = byMean(at, count);
      double luck = SORTING_GAIN * unit * Math.max(0, sorted.length - 2);
      scan(column, at, sorted, sorted.length, luck);
    } else if (sums[at + count - 1] == 0) {
      scan(column, at, IN_ORDER, count - 1, 0);
    } else {
      scan(column, at, IN_ORDER, count, 0);
      int[] missingFirst = new int[count];
      System.arraycopy(IN_ORDER, 0, missingFirst, 1, count - 1);
      missingFirst[0] = count - 1;
      scan(column, at, missingFirst, count, 0);
    }
  }

  /** The slots that have rows, by their mean of the first target. */
  private int[] byMean(int at, int count) {
    double mean = (double) high(total) / low(total);
    double prior = CATEGORY_PRIOR_ROWS * meanCurvature;
    int[] sorted = new int[count];
    int size = 0;
    for (int slot = 0; slot < count; slot++) {
      long sum = sums[at + slot];
      // A float's bits, made to sort as the float does, with the slot in place of its last digits.
      int bits =
          Float.floatToRawIntBits((float) ((high(sum) - mean * low(sum)) / (low(sum) + prior)));
      sorted[size] = ((bits ^ (bits >> 31 >>> 1)) & ~0xFF) | slot;
      size += sum != 0 ? 1 : 0;
    }
    Arrays.sort(sorted, 0, size);
    for (int i = 0; i < size; i++) {
      sorted[i] &= 0xFF;
    }
    return Arrays.copyOf(sorted, size);
  }

  /** Tries sending the first few of these slots left. */
  private void scan(Slots column, int at, int[] order, int count, double luck) {
    int direction = rules.directions[column.place()];
    double bonus = 2 * unit * rules.logOdds[column.place()]; // A gain is twice a log-likelihood.
    double bar = cuts.size() < CHAIN ? 0 : Math.max(0, cuts.get(CHAIN - 1).score - bonus);
    double toBeat = unsplit + luck + bar;
    int last = -1;
    long bestLeft = 0;
    long left = 0;
    long secondLeft = 0;
    for (int i = 0; i < count - 1; i++) {
      left += sums[at + order[i]];
      secondLeft += second == 0 ? 0 : sums[at + second + order[i]];
      long right = total - left;
      double below = low(left) + ridge;
      double above = low(right) + ridge;
      double score =
          squares(left, secondLeft) * above + squares(right, secondTotal - secondLeft) * below;
      if (score > toBeat * below * above
          && Math.min(low(left), low(right)) >= least
          && direction * (high(right) / above - high(left) / below) >= 0) {
        // The margin keeps an empty slot from replacing the split before it.
        toBeat = score / (below * above) * (1 + 1e-12);
        last = i;
        bestLeft = left;
      }
    }
    if (last >= 0) {
      double gain = toBeat - unsplit - luck;
      offer(new Cut(column, at, order, count, last, gain, gain + bonus, bestLeft));
    }
  }

  private void offer(Cut cut) {
    cuts.removeIf(other -> other.at == cut.at && other.gain < cut.gain);
    if (cuts.stream().noneMatch(other -> other.at == cut.at)) {
      cuts.add(cut);
      cuts.sort(Comparator.comparingDouble(each -> -each.score));
    }
  }

  private @Nullable Split chain(int place, double scale) {
    if (place == Math.min(CHAIN, cuts.size())) {
      return null;
    }
    Cut cut = cuts.get(place);
    double share = (double) low(cut.left) / low(total);
    boolean sliver = Math.min(share, 1 - share) < SLIVER;
    return new Split(
        cut.column,
        cut.gain / scale,
        goesLeft(cut, share > 0.5),
        share > 0.5,
        sliver ? chain(place + 1, scale) : null);
  }

  /** The cut goes midway through any empty slots. Slots outside the order join the heavier side. */
  private long[] goesLeft(Cut cut, boolean leftIsHeavier) {
    Slots column = cut.column;
    int gapEnd = cut.last;
    while (gapEnd + 2 < cut.count && sums[cut.at + cut.order[gapEnd + 1]] == 0) {
      gapEnd++;
    }
    boolean[] left = new boolean[column.count()];
    Arrays.fill(left, leftIsHeavier);
    for (int i = 0; i < cut.count; i++) {
      left[cut.order[i]] = i <= (cut.last + gapEnd) / 2;
    }
    long[] goesLeft = new long[Layer.WORDS];
    for (int bin = 0; bin < column.bins(); bin++) {
      goesLeft[bin >> 6] |= left[column.slot(bin)] ? 1L << bin : 0;
    }
    return goesLeft;
  }

  /** The sum of the targets' squares. */
  private double squares(long first, long more) {
    double target = high(first);
    return second == 0
        ? target * target
        : target * target + (double) high(more) * high(more) + (double) low(more) * low(more);
  }
}
