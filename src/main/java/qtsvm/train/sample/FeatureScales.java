package qtsvm.train.sample;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import qtsvm.model.Encoding;
import qtsvm.train.settings.Settings.ScalingMode;
import qtsvm.train.terms.BatchEncoder;

/**
 * Each feature's centre, scale and ranges, while they are being found. Marks of gaps and categories
 * keep the centre 0 and the scale 1.
 */
final class FeatureScales {
  /** In training too, a value of a rare column is clamped at this many times its median size. */
  private static final double RARE_REACH = 50;

  /** A rare column's typical value becomes this, over the cube root of its share of non-zeros. */
  private static final double RARITY = 0.1;

  /** A share under this says no more about a column than that it is very rare. */
  private static final double LEAST_FILL = 1e-4;

  final double[] centre;
  final double[] scale;

  /** What training saw, wild values aside, in the user's units. */
  final double[] low;

  final double[] high;

  /** The fences beyond which a scaled value is wild. */
  final double[] lowest;

  final double[] highest;

  private final Census census;
  private final FeatureList features;
  private final ScalingMode mode;

  /** The features that are mostly 0, and are scaled without being centred. */
  private final BitSet rare = new BitSet();

  /** {@code curved} tells the features that get products. The others belong to wide data's tail. */
  FeatureScales(
      Census census,
      DriverSample sample,
      FeatureList features,
      IntPredicate curved,
      ScalingMode mode) {
    this.census = census;
    this.features = features;
    this.mode = mode;
    int size = features.size();
    centre = filled(size, 0);
    scale = filled(size, 1);
    low = filled(size, 0);
    high = filled(size, 1);
    lowest = filled(size, Double.NEGATIVE_INFINITY);
    highest = filled(size, Double.POSITIVE_INFINITY);
    int[] values =
        IntStream.range(0, size).filter(j -> features.code(j) == Encoding.VALUE).toArray();
    for (int j : values) {
      low[j] = census.min(features.column(j));
      high[j] = census.max(features.column(j));
      rare.set(j, !curved.test(j));
    }
    int[] common = Arrays.stream(values).filter(curved).toArray();
    int[] others = rare.stream().toArray();
    if (mode == ScalingMode.ROBUST) {
      new RobustScaling(sample, columns(sample, common)).fill(this, common);
      scaleRare(sample, others);
    } else if (mode == ScalingMode.MIN_MAX) {
      for (int j : values) {
        double halfRange = rare.get(j) ? Math.max(-low[j], high[j]) : (high[j] - low[j]) / 2;
        centre[j] = rare.get(j) ? 0 : low[j] + halfRange;
        scale[j] = halfRange > 0 ? halfRange : 1;
      }
    }
  }

  /** The model's encoding. Only robust scaling clamps. */
  Encoding encoding() {
    int clamped = mode == ScalingMode.ROBUST ? low.length : 0;
    return new Encoding(
        census.features(),
        IntStream.range(0, low.length).map(features::column).toArray(),
        IntStream.range(0, low.length).map(features::code).toArray(),
        centre,
        scale,
        Arrays.copyOf(low, clamped),
        Arrays.copyOf(high, clamped));
  }

  /** Training must see a wild value to set its row aside, and so clamps the rare columns alone. */
  BatchEncoder encoder(Encoding encoding) {
    int clamped = rare.isEmpty() ? 0 : encoding.low().length;
    double[] least = new double[clamped];
    double[] greatest = new double[clamped];
    Arrays.setAll(least, j -> rare.get(j) ? low[j] : Double.NEGATIVE_INFINITY);
    Arrays.setAll(greatest, j -> rare.get(j) ? high[j] : Double.POSITIVE_INFINITY);
    boolean fenced =
        DoubleStream.concat(Arrays.stream(lowest), Arrays.stream(highest))
            .anyMatch(Double::isFinite);
    return new BatchEncoder(
        encoding.clamped(least, greatest),
        null,
        fenced ? lowest : new double[0],
        fenced ? highest : new double[0],
        census.labels());
  }

  /** As with inverse document frequencies, the rarer a column, the more one value of it counts. */
  private void scaleRare(DriverSample sample, int[] others) {
    SampleColumns view = columns(sample, others);
    for (int i = 0; i < others.length; i++) {
      int j = others[i];
      WeightedValues sizes = new WeightedValues();
      for (int at = view.starts()[i]; at < view.starts()[i + 1]; at++) {
        if (!Double.isNaN(view.values()[at])) {
          sizes.add(Math.abs(view.values()[at]), sample.standsFor()[view.rows()[at]]);
        }
      }
      double typical = sizes.size() > 0 ? sizes.quantile(0.5) : Math.max(-low[j], high[j]);
      if (typical >= Double.MIN_NORMAL) {
        scale[j] = typical / RARITY * Math.cbrt(Math.max(LEAST_FILL, features.fills()[j]));
        low[j] = Math.max(Math.min(0, low[j]), -RARE_REACH * typical);
        high[j] = Math.min(Math.max(0, high[j]), RARE_REACH * typical);
      }
    }
  }

  private SampleColumns columns(DriverSample sample, int[] some) {
    return SampleColumns.of(sample, Arrays.stream(some).map(features::column).toArray());
  }

  private static double[] filled(int size, double value) {
    double[] array = new double[size];
    Arrays.fill(array, value);
    return array;
  }
}
