package qtsvm.train.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import qtsvm.train.rows.Parallel;

/** Finds each feature's centre and scale, and the fences beyond which a value is wild. */
final class RobustScaling {
  /** A value is wild this many ordinary ranges outside the ordinary range. */
  private static final double REACH = 5;

  /**
   * Wild rows are few. If more would be set aside, the tails are honest and the fences move out.
   */
  private static final double MOST_WILD = 0.06;

  private static final double MOST_WILD_OF_A_CLASS = 0.4;

  /** Quantiles need no more non-zeros than this from one column and class. */
  private static final int ENOUGH_VALUES = 1500;

  /** A spread under this share of the centre is rounding error. */
  private static final double CONSTANT = 1e-14;

  /** And so is what is left of a class's weight under this share. */
  private static final double ROUNDING = 1e-12;

  private final DriverSample sample;
  private final SampleColumns view;
  private final double[] classWeights;
  private final List<OrdinaryRange> ranges;

  RobustScaling(DriverSample sample, SampleColumns view) {
    this.sample = sample;
    this.view = view;
    int[] classSizes = sample.classSizes();
    this.classWeights = sample.classWeights();
    this.ranges =
        Parallel.map(view.starts().length - 1, i -> OrdinaryRange.of(byClass(i), classSizes));
  }

  /**
   * Fills in these features, one for each column of the view, whose ranges are so far the data's.
   */
  void fill(FeatureScales scales, int[] features) {
    double reach = REACH;
    while (tooManyWild(reach)) {
      reach *= Math.max(2, reach / 100);
    }
    for (int i = 0; i < features.length; i++) {
      int j = features[i];
      OrdinaryRange range = ranges.get(i);
      double centre = range.centre();
      double scale = range.scale(reach);
      scales.centre[j] = centre;
      if (!(scale > CONSTANT * Math.abs(centre) && scale >= Double.MIN_NORMAL)) {
        // Constant in the sample, though perhaps not in the data.
        double size = Math.max(Math.abs(scales.low[j]), Math.abs(scales.high[j]));
        scales.scale[j] = size >= Double.MIN_NORMAL ? size : 1;
        continue;
      }
      scales.scale[j] = scale;
      // A fence that no row crosses is left out, which spares every pass the check.
      double low = range.lowest(reach);
      double high = range.highest(reach);
      if (scales.low[j] < low) {
        scales.lowest[j] = (low - centre) / scale;
        scales.low[j] = values(i).filter(x -> x >= low).reduce(range.low(), Math::min);
      }
      if (scales.high[j] > high) {
        scales.highest[j] = (high - centre) / scale;
        scales.high[j] = values(i).filter(x -> x <= high).reduce(range.high(), Math::max);
      }
    }
  }

  private DoubleStream values(int i) {
    int from = view.starts()[i];
    int to = view.starts()[i + 1];
    return DoubleStream.concat(
        Arrays.stream(view.values(), from, to),
        DoubleStream.of(0).filter(zero -> to - from < sample.size()));
  }

  /** One column's values for each class: the first non-zeros standing for all, and the zeros. */
  private List<WeightedValues> byClass(int i) {
    short[] labels = sample.table().labels;
    int[] rows = view.rows();
    int[] counts = new int[classWeights.length];
    double[] nonZero = new double[counts.length];
    double[] missing = new double[counts.length];
    double[] taken = new double[counts.length];
    for (int at = view.starts()[i]; at < view.starts()[i + 1]; at++) {
      int label = labels[rows[at]];
      if (Double.isNaN(view.values()[at])) {
        missing[label] += sample.standsFor()[rows[at]];
      } else {
        nonZero[label] += sample.standsFor()[rows[at]];
        taken[label] = counts[label]++ < ENOUGH_VALUES ? nonZero[label] : taken[label];
      }
    }
    List<WeightedValues> byClass = new ArrayList<>();
    for (int label = 0; label < counts.length; label++) {
      double zeros = classWeights[label] - nonZero[label] - missing[label];
      byClass.add(new WeightedValues());
      byClass.get(label).add(0, zeros > ROUNDING * classWeights[label] ? zeros : 0);
    }
    for (int at = view.starts()[i]; at < view.starts()[i + 1]; at++) {
      int label = labels[rows[at]];
      if (byClass.get(label).size() <= ENOUGH_VALUES && !Double.isNaN(view.values()[at])) {
        byClass
            .get(label)
            .add(view.values()[at], sample.standsFor()[rows[at]] * (nonZero[label] / taken[label]));
      }
    }
    return byClass;
  }

  private boolean tooManyWild(double reach) {
    int wildIfZero = 0;
    int[] wildCells = new int[sample.table().rows];
    for (int i = 0; i < ranges.size(); i++) {
      double lowest = ranges.get(i).lowest(reach);
      double highest = ranges.get(i).highest(reach);
      int zero = lowest > 0 || highest < 0 ? 1 : 0;
      wildIfZero += zero;
      for (int at = view.starts()[i]; at < view.starts()[i + 1]; at++) {
        double value = view.values()[at];
        wildCells[view.rows()[at]] += (value < lowest || value > highest ? 1 : 0) - zero;
      }
    }
    double[] wild = new double[classWeights.length];
    for (int row : sample.order()) {
      wild[sample.table().labels[row]] +=
          wildIfZero + wildCells[row] > 0 ? sample.standsFor()[row] : 0;
    }
    return IntStream.range(0, wild.length)
            .anyMatch(label -> wild[label] > MOST_WILD_OF_A_CLASS * classWeights[label])
        || Arrays.stream(wild).sum() > MOST_WILD * Arrays.stream(classWeights).sum();
  }
}
