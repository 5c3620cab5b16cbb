package qtsvm.train.layers.trees;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.layers.Binning;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.rows.Parallel;

/**
 * Picks a cell's inputs by how their terms go with the pull on the cell's rows. That finds products
 * of features that no split would, since neither matters alone. It would overfit the rows that it
 * looks at, so it is for a sample whose cells are then solved on far more rows.
 */
public final class InputScreen {
  /** The columns that are looked at. */
  public static final int CANDIDATES = 32;

  private static final int ROWS = 1024;

  /** The columns to halve by are chosen on this many times as many rows. */
  private static final int HALVING_RUNS = 12;

  /**
   * A term counts by how far its squared z-score is above this, which the largest of 500 reaches by
   * chance.
   */
  private static final double LUCK = 12;

  private final BinnedRows rows;
  private final List<Binning> columns;
  private final double[][] inputs = new double[CANDIDATES + 1][ROWS];
  private final double[][] weighted = new double[CANDIDATES + 1][ROWS];
  private final double[] pulls = new double[ROWS];

  public InputScreen(BinnedRows rows, List<Binning> columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** The best {@code count} of the candidates, of which the earlier win where nothing shows. */
  public int[] pick(int[] candidates, int count, Routes routes, int cell, double[] pull) {
    int m = candidates.length;
    if (m <= count) {
      return candidates;
    }
    int looked = Math.min(ROWS, routes.size(cell));
    load(candidates, routes.order(), routes.from()[cell], looked, pull);
    double[][] scores = Arithmetic.triangle(m + 1);
    addScores(pulls, looked, scores);
    double[][] gains = gains(scores, LUCK);
    boolean[] taken = new boolean[m + 1];
    taken[m] = true;
    int[] picked = new int[count];
    for (int size = 0; size < picked.length; size++) {
      int best = -1;
      double most = -1;
      for (int a = 0; a < m; a++) {
        // Its terms with those taken, and half of its best with a partner that may follow.
        double own = gains[a][a];
        double partner = 0;
        for (int b = 0; b <= m; b++) {
          double gain = a == b ? 0 : gains[Math.max(a, b)][Math.min(a, b)];
          own += taken[b] ? gain : 0;
          partner = taken[b] || size + 1 == picked.length ? partner : Math.max(partner, gain / 2);
        }
        if (!taken[a] && own + partner > SplitFinder.CLEARLY * most) {
          most = own + partner;
          best = a;
        }
      }
      taken[best] = true;
      picked[size] = candidates[best];
    }
    return picked;
  }

  /**
   * The few places in the view where quadrics would gain most if the rows were halved. This shows a
   * product of three features, or a wave across two, where no split alone gains anything.
   *
   * @param from the first of the rows to look at
   */
  public int[] toHalveBy(int[] view, int[] places, int count, int from, double[] pull) {
    int[] candidates = Arrays.stream(places).limit(CANDIDATES).map(place -> view[place]).toArray();
    double[] gains = halvingGains(candidates, from, pull);
    return IntStream.range(0, gains.length)
        .boxed()
        .sorted(Comparator.comparingDouble(a -> -gains[a]))
        .limit(count)
        .mapToInt(a -> places[a])
        .toArray();
  }

  private double[] halvingGains(int[] candidates, int from, double[] pull) {
    int runs = Math.max(1, Math.min(HALVING_RUNS, rows.size() / ROWS));
    List<double[][][]> parts =
        Parallel.mapWith(
            runs,
            () -> {
              InputScreen own = new InputScreen(rows, columns);
              return run -> own.halvingScores(candidates, from + run * ROWS, pull);
            });
    double[] gains = new double[candidates.length];
    for (double[][][] part : parts.subList(1, runs)) {
      for (int a = 0; a < gains.length; a++) {
        for (int b = 0; b <= gains.length; b++) {
          Arithmetic.addScaled(parts.get(0)[a][b], 1, part[a][b]);
        }
      }
    }
    Arrays.setAll(
        gains,
        a ->
            Arrays.stream(gains(parts.get(0)[a], LUCK * runs))
                .flatMapToDouble(Arrays::stream)
                .sum());
    return gains;
  }

  /**
   * By candidate: how the terms go with the pull, on one run of rows, with its sign flipped below
   * the candidate's mean.
   */
  private double[][][] halvingScores(int[] candidates, int from, double[] pull) {
    int size = Math.min(ROWS, rows.size());
    load(
        candidates,
        IntStream.range(from, from + size).map(r -> r % rows.size()).toArray(),
        0,
        size,
        pull);
    double[][][] scores = new double[candidates.length][][];
    double[] signed = new double[size];
    for (int a = 0; a < scores.length; a++) {
      for (int i = 0; i < size; i++) {
        signed[i] = Math.copySign(1, inputs[a][i]) * pulls[i];
      }
      scores[a] = Arithmetic.triangle(scores.length + 1);
      addScores(signed, size, scores[a]);
    }
    return scores;
  }

  /** Standardises some rows' candidates, and their pulls so that sums over them are z-scores. */
  private void load(int[] candidates, int[] order, int from, int size, double[] pull) {
    for (int i = 0; i < size; i++) {
      pulls[i] = pull[order[from + i]];
    }
    normalise(pulls, size, 1);
    for (int a = 0; a < candidates.length; a++) {
      double[] input = inputs[a];
      byte[] bins = rows.bins()[candidates[a]];
      double[] values = columns.get(candidates[a]).values();
      for (int i = 0; i < size; i++) {
        input[i] = values[bins[order[from + i]] & 0xFF];
      }
      normalise(input, size, size);
    }
    Arrays.fill(inputs[candidates.length], 1);
  }

  /** Adds to the lower triangle for the products of the candidates and, last, the constant. */
  private void addScores(double[] factors, int size, double[][] scores) {
    for (int a = 0; a < scores.length; a++) {
      double[] input = inputs[a];
      double[] out = weighted[a];
      for (int i = 0; i < size; i++) {
        out[i] = factors[i] * input[i];
      }
    }
    Kernel.best().addProducts(weighted, inputs, size, scores);
  }

  private static double[][] gains(double[][] scores, double luck) {
    for (double[] row : scores) {
      Arrays.setAll(row, b -> Math.max(0, row[b] * row[b] - luck));
    }
    return scores;
  }

  /** Centres the first numbers, and gives them this sum of squares unless they are all alike. */
  private static void normalise(double[] numbers, int size, double squares) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += numbers[i];
    }
    double mean = sum / size;
    double total = Kernel.best().dot(numbers, numbers, size);
    double spread = total - sum * mean;
    double scale = spread > 1e-9 * total ? Math.sqrt(squares / spread) : 0;
    for (int i = 0; i < size; i++) {
      numbers[i] = (numbers[i] - mean) * scale;
    }
  }
}
