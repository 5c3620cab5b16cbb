package qtsvm.model.layers;

import java.io.Serializable;

/**
 * One column as the layers see it: a bin for the trees, and the bin's value for the quadrics. The
 * last bin is for what is missing or unknown. A wild value falls in an end bin, and does no harm. A
 * {@link BinFinder} finds the bins.
 */
public sealed interface Binning extends Serializable {
  /** A bin fits in a byte. */
  int MAX_BINS = 256;

  /** What a quadric reads for each bin, in about the column's standard deviations. */
  double[] values();

  /** Ascending. The bin of a quantity is the number of them below it. */
  double[] cuts();

  /** The category that a value numbers among so many, or -1 if it is none. */
  static int category(double x, int categories) {
    int category = (int) x;
    return category == x && category >= 0 && category < categories ? category : -1;
  }

  /** A feature that is a quantity. */
  record Numeric(int feature, double[] cuts, double[] values) implements Binning {}

  /** A feature that numbers categories, with the bin of each. */
  record Nominal(int feature, int[] bins, double[] values) implements Binning {
    @Override
    public double[] cuts() {
      return new double[0];
    }
  }

  /**
   * Two features that number categories, with the bin of each pair's slot. Where there are more
   * pairs than slots, some share one.
   *
   * @param categories how many each of the two has
   */
  record Pair(int feature, int second, int[] categories, byte[] bins, double[] values)
      implements Binning {
    /** The slot of two values among so many, or -1 if either is no category. */
    public static int slot(double x, double y, int[] categories, int slots) {
      long first = category(x, categories[0]);
      long second = category(y, categories[1]);
      return first < 0 || second < 0 ? -1 : (int) ((first * categories[1] + second) % slots);
    }

    /** The bin of two values. */
    public int bin(double x, double y) {
      int slot = slot(x, y, categories, bins.length);
      return slot < 0 ? values.length - 1 : bins[slot] & 0xFF;
    }

    @Override
    public double[] cuts() {
      return new double[0];
    }
  }

  /** A weighted sum of the values of the first columns, none of which is an axis. */
  record Axis(double[] weights, double[] cuts, double[] values) implements Binning {
    /** The same axis over {@code length} columns, of which its own begin at {@code first}. */
    public Axis padded(int first, int length) {
      double[] longer = new double[length];
      System.arraycopy(weights, 0, longer, first, weights.length);
      return new Axis(longer, cuts, values);
    }
  }
}
