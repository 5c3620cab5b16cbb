package qtsvm.train.layers.trees;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import qtsvm.model.layers.Binning;

/**
 * Sums rows by bin, for one tree at a time. A histogram has {@link #width} numbers for each bin:
 * the curvature, and then each of the targets.
 */
final class Histograms {
  static final int ABREAST = 4;

  private static final int STRIP = 1024;

  final int width;
  private final Deque<double[]> spare = new ArrayDeque<>();

  /** The numbers of the rows last gathered, in their order. */
  private final double[] gathered;

  Histograms(int rows, int targets) {
    width = targets + 1;
    gathered = new double[rows * width];
  }

  /** Makes these rows the current ones, and returns their totals. */
  double[] gather(int[] order, int from, int to, double[] curvature, double[][] targets) {
    double[] totals = new double[width];
    for (int s = 0; s < width; s++) {
      double[] source = s == 0 ? curvature : targets[s - 1];
      double total = 0;
      for (int i = from, at = s; i < to; i++, at += width) {
        gathered[at] = source[order[i]];
        total += gathered[at];
      }
      totals[s] = total;
    }
    return totals;
  }

  /** Room for this many histograms. */
  double[][] take(int count) {
    double[][] taken = new double[count][];
    Arrays.setAll(taken, c -> spare.isEmpty() ? new double[Binning.MAX_BINS * width] : spare.pop());
    return taken;
  }

  /**
   * Adds the current rows to the histograms of {@link #ABREAST} columns. One column alone would
   * wait on its own last addition wherever most rows share a bin.
   */
  void add(byte[][] bins, int[] order, int from, int to, double[][] sums) {
    byte[] a = bins[0];
    byte[] b = bins[1];
    byte[] c = bins[2];
    byte[] d = bins[3];
    int[] packed = new int[Math.min(STRIP, to - from)];
    for (int start = from; start < to; start += STRIP) {
      int size = Math.min(STRIP, to - start);
      // The bins come first, so that no addition waits for a scattered read to give its place.
      for (int i = 0; i < size; i++) {
        int r = order[start + i];
        packed[i] = (a[r] & 0xFF) | (b[r] & 0xFF) << 8 | (c[r] & 0xFF) << 16 | d[r] << 24;
      }
      for (int pair = 0; pair < width; pair += 2) {
        addPairs(packed, size, (start - from) * width + pair, pair, sums);
      }
    }
  }

  /** Two numbers of each row, of the two or four that it has. */
  private void addPairs(int[] packed, int size, int first, int pair, double[][] sums) {
    double[] rows = gathered;
    double[] a = sums[0];
    double[] b = sums[1];
    double[] c = sums[2];
    double[] d = sums[3];
    int shift = width / 2;
    for (int i = 0; i < size; i++) {
      int bins = packed[i];
      double x = rows[first + (i << shift)];
      double y = rows[first + (i << shift) + 1];
      addPair(a, ((bins & 0xFF) << shift) + pair, x, y);
      addPair(b, ((bins >> 8 & 0xFF) << shift) + pair, x, y);
      addPair(c, ((bins >> 16 & 0xFF) << shift) + pair, x, y);
      addPair(d, (bins >>> 24 << shift) + pair, x, y);
    }
  }

  private static void addPair(double[] sums, int at, double x, double y) {
    sums[at] += x;
    sums[at + 1] += y;
  }

  /** Takes back histograms that are no longer needed. */
  void release(double[][] histograms) {
    Arrays.stream(histograms).forEach(spare::push);
  }
}
