package qtsvm.train.layers;

import java.util.Arrays;

/**
 * Sums over a cluster differ in their last digits with the order of the rows, and trees would
 * magnify that into another model. So whatever layers take from such sums is rounded first.
 */
final class Rounding {
  /** Leaves 15 bits after the leading one. */
  private static final long DROPPED = (1L << 37) - 1;

  private Rounding() {}

  static double of(double x) {
    // Off the middle, since exact sums often end in a half.
    return Double.longBitsToDouble((Double.doubleToRawLongBits(x) + DROPPED / 7 * 3) & ~DROPPED);
  }

  static double[] of(double[] numbers) {
    return Arrays.stream(numbers).map(Rounding::of).toArray();
  }

  static double[][] of(double[][] rows) {
    return Arrays.stream(rows).map(Rounding::of).toArray(double[][]::new);
  }
}
