package qtsvm.train.sample;

import java.util.Arrays;
import java.util.List;

/**
 * Where the ordinary values of one feature lie.
 *
 * @param values the feature over the sample
 * @param centre the median, which is 0 for a sparse column and so keeps it sparse
 * @param low the lower end of the ordinary range
 * @param high its upper end
 * @param step for a column that mostly has one value, the typical departure from it; else 0
 */
record OrdinaryRange(WeightedValues values, double centre, double low, double high, double step) {
  private static final double TAIL = 0.05;

  /** A class has a range of its own from this many rows, of which a few at each end are tail. */
  private static final int LEAST_CLASS_ROWS = 10;

  private static final double LEAST_TAIL_ROWS = 2.5;

  /** A column mostly has one value if less than this share of the weight is elsewhere. */
  private static final double RARE = 0.3;

  /** Among such a column's other values, those beyond a jump by this factor are not ordinary. */
  private static final double JUMP = 50;

  /**
   * The ordinary range covers the 5% to 95% range of every class, since a rare class may differ
   * from the rest by just its extreme values.
   */
  static OrdinaryRange of(List<WeightedValues> byClass, int[] classSizes) {
    WeightedValues all = new WeightedValues();
    for (WeightedValues values : byClass) {
      for (int i = 0; i < values.size(); i++) {
        all.add(values.value(i), values.weight(i));
      }
    }
    double centre = all.quantile(0.5);
    double low = all.quantile(TAIL);
    double high = all.quantile(1 - TAIL);
    for (int label = 0; label < classSizes.length; label++) {
      if (classSizes[label] >= LEAST_CLASS_ROWS && byClass.get(label).size() > 0) {
        double tail = Math.max(TAIL, LEAST_TAIL_ROWS / classSizes[label]);
        low = Math.min(low, byClass.get(label).quantile(tail));
        high = Math.max(high, byClass.get(label).quantile(1 - tail));
      }
    }
    double[] departures = rareDepartures(all, centre);
    if (departures.length == 0) {
      return new OrdinaryRange(all, centre, low, high, 0);
    }
    double reach = departures[(int) ((1 - TAIL) * departures.length)];
    return new OrdinaryRange(
        all,
        centre,
        Math.min(low, centre - reach),
        Math.max(high, centre + reach),
        departures[departures.length / 2]);
  }

  /** The least value that is within {@code reach} ordinary ranges of the ordinary range. */
  double lowest(double reach) {
    return high > low ? low - reach * (high - low) : Double.NEGATIVE_INFINITY;
  }

  /** The greatest such value. */
  double highest(double reach) {
    return high > low ? high + reach * (high - low) : Double.POSITIVE_INFINITY;
  }

  /**
   * Two standard deviations of the values within reach. A rare 0/1 column keeps its scale of 1:
   * blown up to unit variance, it would escape the ridge.
   */
  double scale(double reach) {
    double lowest = lowest(reach);
    double highest = highest(reach);
    double unit = high > low ? high - low : 1;
    double weight = 0;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < values.size(); i++) {
      if (values.value(i) >= lowest && values.value(i) <= highest) {
        double offset = (values.value(i) - centre) / unit;
        weight += values.weight(i);
        sum += values.weight(i) * offset;
        squares += values.weight(i) * offset * offset;
      }
    }
    double mean = sum / weight;
    return Math.max(step, 2 * unit * Math.sqrt(Math.max(0, squares / weight - mean * mean)));
  }

  /** The ordinary departures from the centre, ascending, if the column mostly has one value. */
  private static double[] rareDepartures(WeightedValues values, double centre) {
    double[] departures = new double[values.size()];
    int count = 0;
    double weight = 0;
    for (int i = 0; i < values.size(); i++) {
      if (values.value(i) != centre) {
        departures[count++] = Math.abs(values.value(i) - centre);
        weight += values.weight(i);
      }
    }
    if (weight >= RARE * values.total()) {
      return new double[0];
    }
    Arrays.sort(departures, 0, count);
    int ordinary = Math.min(count, Math.max(2, count / 10));
    while (ordinary < count && departures[ordinary] <= JUMP * departures[ordinary - 1]) {
      ordinary++;
    }
    return Arrays.copyOf(departures, ordinary);
  }
}
