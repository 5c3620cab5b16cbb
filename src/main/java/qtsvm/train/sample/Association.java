package qtsvm.train.sample;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import qtsvm.linalg.Arithmetic;
import qtsvm.train.rows.RowBuffer;

/**
 * Tests whether a nominal column bears on the label: whether two rows of one category share their
 * label more often than any two do. Unlike a χ² test, this holds where most categories have only a
 * row or two in the sample.
 */
record Association(Census census, DriverSample sample) {
  /** How many observations some rows are. Only in a table of counts does a weight say so. */
  static double rows(double copies, double weight, boolean counted) {
    return counted ? Math.max(copies, Math.rint(weight)) : copies;
  }

  /** The excess of such pairs in the view's i-th column, in standard errors. */
  double of(SampleColumns view, int i) {
    RowBuffer table = sample.table();
    double[] categories = new double[table.rows];
    for (int at = view.starts()[i]; at < view.starts()[i + 1]; at++) {
      categories[view.rows()[at]] = view.values()[at];
    }
    boolean counted = census.isAllNominal();
    double[] totals = new double[sample.classSizes().length];
    Map<Double, Map<Integer, Double>> counts = new HashMap<>();
    for (int row : observations()) {
      double rows = rows((double) table.copies[row], table.weights[row], counted);
      totals[table.labels[row]] += rows;
      counts
          .computeIfAbsent(categories[row], category -> new HashMap<>())
          .merge((int) table.labels[row], rows, Double::sum);
    }
    double[] shares = Arithmetic.scaled(1 / Arrays.stream(totals).sum(), totals);
    double chance = Arithmetic.dot(shares, shares);
    double excess = 0;
    double pairs = 0;
    for (Map<Integer, Double> byLabel : counts.values()) {
      double size = byLabel.values().stream().mapToDouble(Double::doubleValue).sum();
      pairs += size * (size - 1);
      // Σ over pairs of (e - shares)·(e' - shares), where e marks a row's label.
      excess += size * (size - 1) * chance;
      for (Map.Entry<Integer, Double> entry : byLabel.entrySet()) {
        double count = entry.getValue();
        excess += count * (count - 1) - 2 * (size - 1) * count * shares[entry.getKey()];
      }
    }
    double variance =
        chance - 2 * Arrays.stream(shares).map(p -> p * p * p).sum() + chance * chance;
    return pairs > 0 ? excess / Math.sqrt(2 * pairs * variance) : 0;
  }

  /** The sample's rows. One that is spread over several soft labels counts under its likeliest. */
  private int[] observations() {
    if (!census.facts().softLabels()) {
      return sample.order();
    }
    RowBuffer table = sample.table();
    Map<Long, Integer> likeliest = new LinkedHashMap<>();
    for (int row : sample.order()) {
      likeliest.merge(
          table.hashes[row], row, (a, b) -> table.weights[b] > table.weights[a] ? b : a);
    }
    return likeliest.values().stream().mapToInt(Integer::intValue).toArray();
  }
}
