package qtsvm.train.layers.bins;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import qtsvm.linalg.PrincipalAxes;
import qtsvm.model.layers.BinFinder;
import qtsvm.model.layers.Binning;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.Parallel;
import qtsvm.train.settings.ColumnFacts;

/** Plans the layers' columns from the first rows of the sample. It never looks at a label. */
public final class ColumnPlanner {
  /** The bins come from about this many values at most, and from this many rows. */
  private static final int ENOUGH_VALUES = 1 << 22;

  private static final int ENOUGH_ROWS = 30_000;

  /** Each view of a feature is another column to bin, so only narrow tables get several. */
  private static final int VIEWS = 4;

  private static final int NARROW = 64;

  /** Wider tables get principal axes beside their own columns. */
  private static final int AXES = 40;

  /** A category with fewer rows shares the bin of the unknown ones. */
  private static final int LEAST_CATEGORY_ROWS = 5;

  private ColumnPlanner() {}

  /**
   * The columns, of which there are none if every feature is constant.
   *
   * @param fine whether a quantity with many values is worth binning in several ways
   */
  public static ColumnSet plan(List<Block> sample, ColumnFacts facts, boolean fine) {
    int[] features = FeatureChoice.of(sample);
    double[][] raw = firstRows(sample, features);
    int views = features.length <= NARROW ? VIEWS : 1;
    List<List<Binning>> byFeature =
        Parallel.map(
            features.length,
            j ->
                facts.categories(features[j]) > 2
                    ? nominal(features[j], raw[j], facts.categories(features[j]), views)
                    : numeric(features[j], raw[j], fine ? views : 1));
    int[] used = IntStream.range(0, raw.length).filter(j -> !byFeature.get(j).isEmpty()).toArray();
    List<List<Binning>> groups = new ArrayList<>();
    Arrays.stream(used).forEach(j -> groups.add(byFeature.get(j)));
    if (used.length > NARROW) {
      groups.addAll(
          axes(groups, Arrays.stream(used).mapToObj(j -> raw[j]).toArray(double[][]::new)));
    }
    List<Binning> columns = new ArrayList<>();
    int[][] turns = new int[views][groups.size()];
    for (int g = 0; g < groups.size(); g++) {
      for (int view = 0; view < views; view++) {
        turns[view][g] = columns.size() + view % groups.get(g).size();
      }
      columns.addAll(groups.get(g));
    }
    return new ColumnSet(List.copyOf(columns), turns);
  }

  private static double[][] firstRows(List<Block> sample, int[] features) {
    int wanted = Math.min(ENOUGH_ROWS, ENOUGH_VALUES / Math.max(1, features.length));
    int rows = Math.min(wanted, sample.stream().mapToInt(Block::rows).sum());
    double[][] raw = new double[features.length][rows];
    for (int b = 0, at = 0; at < rows; at += sample.get(b++).rows()) {
      double[][] columns = FeatureChoice.columns(sample.get(b), features);
      for (int j = 0; j < raw.length; j++) {
        System.arraycopy(columns[j], 0, raw[j], at, Math.min(rows - at, sample.get(b).rows()));
      }
    }
    return raw;
  }

  private static List<Binning> numeric(int feature, double[] column, int views) {
    if (Arrays.stream(column).allMatch(x -> Double.compare(x, column[0]) == 0)) {
      return List.of();
    }
    Quantiles quantiles = new Quantiles(column);
    return IntStream.range(0, quantiles.isCoarse() ? views : 1)
        .mapToObj(view -> quantiles.cuts((double) view / views))
        .<Binning>map(cuts -> new Binning.Numeric(feature, cuts, quantiles.readings(cuts)))
        .toList();
  }

  /** The commonest categories get a bin each. To a quadric, a view is one of them or not. */
  private static List<Binning> nominal(int feature, double[] column, int categories, int views) {
    int[] counts = new int[categories];
    Arrays.stream(column).filter(x -> x >= 0 && x < categories).forEach(x -> counts[(int) x]++);
    List<Integer> common =
        IntStream.range(0, categories)
            .filter(category -> counts[category] >= LEAST_CATEGORY_ROWS)
            .boxed()
            .sorted(Comparator.comparingInt(category -> -counts[category]))
            .limit(Binning.MAX_BINS - 1)
            .toList();
    int[] bins = new int[common.stream().max(Integer::compare).orElse(-1) + 1];
    Arrays.fill(bins, common.size());
    IntStream.range(0, common.size()).forEach(bin -> bins[common.get(bin)] = bin);
    List<Binning> result = new ArrayList<>();
    for (int view = 0; view < Math.min(views, common.size()); view++) {
      double[] values = new double[common.size() + 1];
      values[view] = 1;
      result.add(new Binning.Nominal(feature, bins, values));
    }
    return result;
  }

  /** Each column is scaled to its range, so that a rare value does not get an axis to itself. */
  private static List<List<Binning>> axes(List<List<Binning>> groups, double[][] raw) {
    double[][] values = new double[raw.length][];
    double[][] centred = new double[raw.length][];
    double[] scales = new double[raw.length];
    for (int j = 0; j < raw.length; j++) {
      Binning column = groups.get(j).get(0);
      BinFinder finder = new BinFinder(column);
      values[j] = Arrays.stream(raw[j]).map(x -> column.values()[finder.bin(x)]).toArray();
      var spread = Arrays.stream(values[j]).summaryStatistics();
      double scale =
          spread.getMax() > spread.getMin() ? 1 / (spread.getMax() - spread.getMin()) : 0;
      centred[j] = Arrays.stream(values[j]).map(x -> (x - spread.getAverage()) * scale).toArray();
      scales[j] = scale;
    }
    return Parallel.map(
        List.of(PrincipalAxes.of(centred, raw[0].length, AXES)),
        axis -> {
          Arrays.setAll(axis, j -> axis[j] * scales[j]);
          Quantiles quantiles = new Quantiles(ColumnSet.along(axis, values));
          double[] cuts = quantiles.cuts(0);
          return List.of(new Binning.Axis(axis, cuts, quantiles.readings(cuts)));
        });
  }
}
