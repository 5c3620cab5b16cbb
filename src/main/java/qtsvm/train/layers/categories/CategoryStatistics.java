package qtsvm.train.layers.categories;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import qtsvm.model.layers.BinFinder;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Layers;
import qtsvm.train.layers.bins.FoldedColumn;
import qtsvm.train.layers.bins.Quantiles;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.BlockSource;
import qtsvm.train.rows.Holdout;
import qtsvm.train.rows.IntegerSums;
import qtsvm.train.rows.Parallel;
import qtsvm.train.settings.ColumnFacts;

/**
 * Makes the layers' columns of statistics. A byte cannot hold thousands of categories, and a
 * quadric cannot read one, but both can read its mean label and its count. Only statistics that
 * predict the label out of fold are kept, so a column of random ids gets none.
 */
public final class CategoryStatistics {
  /** Trees sort fewer categories than this well enough for themselves. */
  private static final int LEAST_CATEGORIES = 16;

  /** Up to this many classes have a mean each. More have one for each bit of their number. */
  private static final int FEW_CLASSES = 8;

  /** The agreement that a statistic must show, in standard errors. */
  private static final double EVIDENT = 3;

  /** Pairs are tried among this many of the best features, and this many are kept. */
  private static final int PAIRED_FEATURES = 8;

  private static final int PAIRS = 8;

  /** Tables are summed in as many passes as keep each under this size, if one alone is. */
  private static final long PASS_BYTES = 32 << 20;

  private final BlockSource rows;
  private final Holdout holdout;
  private final List<Block> sample;
  private final double scale;
  private final double row;

  private record Candidate(LabelCounts.Request request, double gain) {}

  /**
   * Prepares to count.
   *
   * @param sample of the rows, whose statistics are cut into bins
   * @param weight of all rows
   * @param unit the weight of an average row
   */
  public CategoryStatistics(
      BlockSource rows, Holdout holdout, List<Block> sample, double weight, double unit) {
    this.rows = rows;
    this.holdout = holdout;
    this.sample = sample;
    // A power of two, so that whole weights stay exact.
    this.scale = Math.scalb(1.0, 29 - Math.getExponent(weight));
    this.row = scale * unit;
  }

  /** The columns for these nominal features, and for the labels that have rows. */
  public List<FoldedColumn> columns(ColumnFacts facts, int[] labels) {
    List<LabelCounts.Request> singles = new ArrayList<>();
    for (int feature : facts.nominalColumns()) {
      var key = new CategoryKey(new int[] {feature}, new int[] {facts.categories(feature)});
      if (key.slots() >= LEAST_CATEGORIES && feature < sample.get(0).features()) {
        labelSets(labels).forEach(set -> singles.add(new LabelCounts.Request(key, set)));
      }
    }
    List<FoldedColumn> columns = new ArrayList<>();
    Map<Integer, Candidate> best = new LinkedHashMap<>();
    count(
        singles,
        (counts, worth) -> {
          CategoryKey key = counts.request().key();
          if (!best.containsKey(key.features()[0])) {
            columns.add(column(key, counts.count()));
          }
          columns.add(column(key, counts.mean()));
          best.merge(
              key.features()[0],
              new Candidate(counts.request(), worth.gain()),
              (known, other) -> other.gain > known.gain ? other : known);
        });
    count(
        bestPairs(best),
        (counts, worth) -> columns.add(column(counts.request().key(), counts.mean())));
    return columns;
  }

  /** Those that gain most over the better of their two features, for that one's set of labels. */
  private List<LabelCounts.Request> bestPairs(Map<Integer, Candidate> byFeature) {
    List<Candidate> features = leading(byFeature.values().stream(), PAIRED_FEATURES);
    List<LabelCounts.Request> pairs = new ArrayList<>();
    for (int a = 0; a < features.size(); a++) {
      LabelCounts.Request better = features.get(a).request;
      for (Candidate other : features.subList(a + 1, features.size())) {
        pairs.add(new LabelCounts.Request(better.key().and(other.request.key()), better.labels()));
      }
    }
    List<Candidate> tried = new ArrayList<>();
    count(
        pairs,
        (counts, worth) -> {
          Candidate better = requireNonNull(byFeature.get(counts.request().key().features()[0]));
          tried.add(new Candidate(counts.request(), worth.gain() - better.gain));
        });
    return leading(tried.stream().filter(pair -> pair.gain > 0), PAIRS).stream()
        .map(Candidate::request)
        .toList();
  }

  private static List<Candidate> leading(Stream<Candidate> candidates, int count) {
    return candidates.sorted(Comparator.comparingDouble(each -> -each.gain)).limit(count).toList();
  }

  /** Sums the tables a few at a time, and hands on those that bear on the label. */
  private void count(
      List<LabelCounts.Request> requests, BiConsumer<LabelCounts, LabelCounts.Worth> use) {
    for (int from = 0, to = 0; from < requests.size(); from = to) {
      long bytes = 0;
      do {
        bytes += (long) Long.BYTES * requests.get(to++).length();
      } while (to < requests.size()
          && bytes + (long) Long.BYTES * requests.get(to).length() < PASS_BYTES);
      List<LabelCounts.Request> some = List.copyOf(requests.subList(from, to));
      IntegerSums sums = rows.fold(new LabelCounts.Counting(some, holdout, scale));
      for (int i = 0; i < some.size(); i++) {
        var counts = new LabelCounts(some.get(i), sums.array(i), row, holdout.isByTime());
        LabelCounts.Worth worth = counts.worth();
        if (worth.evidence() > EVIDENT) {
          use.accept(counts, worth);
        }
      }
    }
  }

  private FoldedColumn column(CategoryKey key, LabelCounts.Statistic statistic) {
    DoubleStream.Builder seen = DoubleStream.builder();
    for (Block block : sample) {
      int[] slots = key.slots(block.columns(key.features()));
      for (int r = 0; r < slots.length; r++) {
        seen.add(
            slots[r] < 0 ? Double.NaN : statistic.of(slots[r], holdout.trainingFold(block, r)));
      }
    }
    Binning cut = new Quantiles(seen.build().toArray()).binning(0, 0);
    BinFinder finder = new BinFinder(cut);
    List<byte[]> bins =
        Parallel.map(
            LabelCounts.SCORING + 1,
            fold -> {
              byte[] bySlot = new byte[key.slots()];
              for (int slot = 0; slot < bySlot.length; slot++) {
                bySlot[slot] = (byte) finder.bin(statistic.of(slot, fold));
              }
              return bySlot;
            });
    return new FoldedColumn(
        key.binning(bins.get(LabelCounts.SCORING), cut.values()),
        new Binner(key, List.copyOf(bins.subList(0, LabelCounts.FOLDS)), cut.values().length - 1));
  }

  /** Bins training rows by the table of their own fold. */
  private record Binner(CategoryKey key, List<byte[]> byFold, int unknown)
      implements FoldedColumn.Bins {
    @Override
    public void fill(Block block, int[] folds, byte[] out, int at) {
      int[] slots = key.slots(block.columns(key.features()));
      for (int r = 0; r < slots.length; r++) {
        out[at + r] = slots[r] < 0 ? (byte) unknown : byFold.get(folds[r])[slots[r]];
      }
    }
  }

  private static List<boolean[]> labelSets(int[] labels) {
    boolean few = labels.length <= FEW_CLASSES;
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(labels.length - 1);
    List<boolean[]> sets = new ArrayList<>();
    for (int s = 0; s < (few ? Layers.outputs(labels.length) : bits); s++) {
      boolean[] set = new boolean[labels[labels.length - 1] + 1];
      for (int k = 0; k < labels.length; k++) {
        set[labels[k]] = few ? k == labels.length - 1 - s : (k >> s & 1) == 1;
      }
      sets.add(set);
    }
    return sets;
  }
}
