package qtsvm.train.layers.trees;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Draws the columns of trees and cells, as places in a view, by what each has gained lately. */
public final class ColumnSampler {
  private static final double MEMORY = 0.95;

  /** A column that has gained nothing is still drawn this often, against an average one. */
  private static final double UNTRIED = 0.1;

  /** Past these log-odds, a column is known to matter, and none is preferred to another. */
  private static final double SURE = 4;

  private final double[] gains;

  /** All that each has ever gained, in units of a gain by chance. */
  private final double[] evidence;

  private final double[] cumulative;
  private final SplittableRandom random;

  public ColumnSampler(int places, SplittableRandom random) {
    this.gains = new double[places];
    this.evidence = new double[places];
    this.cumulative = new double[places];
    this.random = random;
  }

  /** Takes what each place gained in a pass, beyond this much by chance. */
  public void record(double[] latest, double chance) {
    Arrays.setAll(evidence, j -> evidence[j] + (chance > 0 ? latest[j] / chance : 0));
    Arrays.setAll(gains, j -> MEMORY * gains[j] + latest[j]);
    double floor = UNTRIED * mean();
    Arrays.setAll(cumulative, j -> (j == 0 ? 0 : cumulative[j - 1]) + gains[j] + floor);
  }

  /**
   * The places that one pass may split on: evenly drawn, or if few are taken, useful ones first.
   */
  public int[] forLevel(int count) {
    double mean = mean();
    double bias = 2 * count < gains.length ? 1 : 0;
    double[] keys = new double[gains.length];
    Arrays.setAll(keys, j -> random.nextExponential() / (bias * gains[j] + mean));
    return IntStream.range(0, gains.length)
        .boxed()
        .sorted(Comparator.comparingDouble(j -> keys[j]))
        .limit(count)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /**
   * By place: the logarithm of how many times likelier it is to matter than an untried one. Were it
   * to follow the latest gains, a few columns would keep the others from ever being tried.
   */
  public double[] logOdds() {
    return Arrays.stream(evidence).map(seen -> Math.min(SURE, Math.log1p(seen))).toArray();
  }

  /** A cell's places: the last few on its path, and then useful ones. */
  public int[] forCell(int[] path, int fromPath, int count) {
    int[] places = new int[Math.min(count, gains.length)];
    int size = 0;
    for (int i = path.length - 1; i >= 0 && size < Math.min(fromPath, places.length); i--) {
      size = add(places, size, path[i]);
    }
    while (size < places.length) {
      int at = Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[gains.length - 1]);
      size = add(places, size, at < 0 ? ~at : at);
    }
    return places;
  }

  private double mean() {
    double mean = Arrays.stream(gains).average().orElse(0);
    return mean > 0 ? mean : 1;
  }

  private static int add(int[] places, int size, int place) {
    for (int i = 0; i < size; i++) {
      if (places[i] == place) {
        return size;
      }
    }
    places[size] = place;
    return size + 1;
  }
}
