package qtsvm.model.layers;

import java.util.Arrays;

/**
 * Finds the bins of one column's values. The span of the cuts is divided into even slots, so a
 * value is searched for only among the few cuts that share its slot.
 */
public final class BinFinder {
  private static final int SLOTS_PER_CUT = 4;

  private final int unknown;
  private final boolean nominal;

  /** By slot, the number of cuts in earlier slots; or by category, its bin. */
  private final short[] table;

  /** Followed by infinities, so that a search may run past the last. */
  private final double[] cuts;

  private final int cutCount;
  private final double low;
  private final double slotsPerUnit;

  /** The most cuts in one slot. */
  private final int crowd;

  public BinFinder(Binning column) {
    double[] given = column.cuts();
    unknown = column.values().length - 1;
    nominal = column instanceof Binning.Nominal;
    cutCount = given.length;
    low = cutCount == 0 ? 0 : given[0];
    double density = cutCount == 0 ? 0 : SLOTS_PER_CUT * cutCount / (given[cutCount - 1] - low);
    slotsPerUnit = Double.isFinite(density) ? density : 0;
    int most = 0;
    if (column instanceof Binning.Nominal categories) {
      table = new short[categories.bins().length];
      for (int category = 0; category < table.length; category++) {
        table[category] = (short) categories.bins()[category];
      }
    } else {
      table = new short[SLOTS_PER_CUT * cutCount + 1];
      for (int slot = 0, passed = 0; slot < table.length; slot++) {
        table[slot] = (short) passed;
        while (passed < cutCount && slot(given[passed]) == slot) {
          passed++;
        }
        most = Math.max(most, passed - table[slot]);
      }
    }
    crowd = most;
    cuts = Arrays.copyOf(given, cutCount + crowd);
    Arrays.fill(cuts, cutCount, cuts.length, Double.POSITIVE_INFINITY);
  }

  /** The bin of a value. */
  public int bin(double x) {
    if (nominal) {
      int category = Binning.category(x, table.length);
      return category < 0 ? unknown : table[category];
    }
    if (Double.isNaN(x)) {
      return unknown;
    }
    int below = table[slot(x)];
    // A binary search without a branch, which could not be predicted.
    for (int left = crowd; left > 0; left >>>= 1) {
      int half = (left + 1) >>> 1;
      // The sign bit says that the cut is below x. Adding 0 turns -0 into 0.
      long difference = Double.doubleToRawLongBits(cuts[below + half - 1] - x + 0.0);
      below += (int) (difference >> 63) & half;
    }
    return Math.min(below, cutCount);
  }

  /** It never falls as x grows, which is all that the search relies on. */
  private int slot(double x) {
    return Math.max(0, Math.min(table.length - 1, (int) ((x - low) * slotsPerUnit)));
  }
}
