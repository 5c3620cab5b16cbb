package qtsvm.train.layers.trees;

import static java.util.Objects.requireNonNull;
import static qtsvm.train.layers.trees.Histograms.ABREAST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Kernel;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.trees.SplitFinder.Split;

/** Grows trees on the driver's rows, best leaf first, from histograms of the loss's derivatives. */
public final class TreeGrower {
  /** More outputs are mixed at random into this many targets. */
  private static final int TARGETS = 3;

  /** Histograms of more values than this are worth sharing among cores. */
  private static final int SHARED_WORK = 100_000;

  /** A tree looks at this share of the rows. */
  private static final double ROW_SHARE = 0.7;

  /**
   * A layer with no cells yet.
   *
   * @param paths by cell: the places in the view that its splits read, from the root down
   * @param gains by place in the view
   */
  public record Shape(Layer tree, List<int[]> paths, double[] gains) {}

  /**
   * What one tree may use: the rows of positive weight, and some places in a view.
   *
   * @param leastRows in a cell
   * @param thresholds how many of a quantity's cuts a split tries; 0 for all
   * @param halves whether it halves its largest cell by a column at random, whatever that gains
   */
  public record Ground(
      double[] weights, int[] view, int[] places, int leastRows, int thresholds, boolean halves) {}

  /** Some rows of {@link #order}, and the slot among a node's children that leads to them. */
  private record Leaf(
      int from,
      int to,
      int slot,
      int[] path,
      double[] totals,
      double[][] sums,
      @Nullable Split split) {
    double gain() {
      return split == null ? 0 : split.gain();
    }
  }

  private final BinnedRows rows;
  private final List<Binning> columns;
  private final double[][] pulls;
  private final double[] curvature;
  private final double[][] targets;
  private final Histograms histograms;
  private final int[] order;
  private final int[] spare;

  /** The pulls, by output and row, and the curvatures are read anew for each tree. */
  public TreeGrower(BinnedRows rows, List<Binning> columns, double[][] pulls, double[] curvature) {
    this.rows = rows;
    this.columns = columns;
    this.pulls = pulls;
    this.curvature = curvature;
    this.targets = rows.outputs() <= TARGETS ? pulls : new double[TARGETS][rows.size()];
    this.histograms = new Histograms(rows.size(), targets.length);
    this.order = new int[rows.size()];
    this.spare = new int[rows.size()];
  }

  /** A tree of up to this many cells. */
  public Shape grow(Ground ground, int cells, double ridge, SplittableRandom random) {
    mixTargets(random);
    int size = 0;
    for (int r = 0; r < order.length; r++) {
      order[size] = r;
      size += random.nextDouble() < ROW_SHARE && ground.weights[r] > 0 ? 1 : 0;
    }
    double[] totals = histograms.gather(order, 0, size, curvature, targets);
    double noise = Arithmetic.dot(targets[0], targets[0]) * ROW_SHARE / totals[0];
    var rules = new SplitFinder.Rules(ground.leastRows, ground.thresholds, ridge, noise, random);
    List<Leaf> leaves = new ArrayList<>();
    leaves.add(leaf(0, size, -1, new int[0], totals, sums(ground, 0, size), ground, rules));
    int[] splitColumns = new int[cells - 1];
    long[] goesLeft = new long[Layer.WORDS * (cells - 1)];
    int[] children = new int[2 * (cells - 1)];
    double[] gains = new double[ground.view.length];
    int nodes = 0;
    for (; nodes < cells - 1 && best(leaves).split != null; nodes++) {
      Leaf parent = best(leaves);
      Split split = requireNonNull(parent.split);
      if (nodes > 0) {
        children[parent.slot] = nodes;
      }
      splitColumns[nodes] = ground.view[split.place()];
      System.arraycopy(split.goesLeft(), 0, goesLeft, Layer.WORDS * nodes, Layer.WORDS);
      gains[split.place()] += ground.halves ? 0 : split.gain();
      leaves.remove(parent);
      leaves.addAll(divide(parent, split, nodes, ground, rules));
    }
    for (int cell = 0; cell < leaves.size(); cell++) {
      histograms.release(leaves.get(cell).sums);
      if (nodes > 0) {
        children[leaves.get(cell).slot] = ~cell;
      }
    }
    Layer tree =
        new Layer(
            Arrays.copyOf(splitColumns, nodes),
            Arrays.copyOf(goesLeft, Layer.WORDS * nodes),
            Arrays.copyOf(children, 2 * nodes),
            List.of());
    return new Shape(tree, leaves.stream().map(Leaf::path).toList(), gains);
  }

  private void mixTargets(SplittableRandom random) {
    for (int s = 0; s < TARGETS && rows.outputs() > TARGETS; s++) {
      Arrays.fill(targets[s], 0);
      for (double[] pull : pulls) {
        Arithmetic.addScaled(targets[s], random.nextGaussian() / Math.sqrt(TARGETS), pull);
      }
    }
  }

  private static Leaf best(List<Leaf> leaves) {
    Leaf best = leaves.get(0);
    for (Leaf leaf : leaves) {
      best = leaf.gain() > SplitFinder.CLEARLY * best.gain() ? leaf : best;
    }
    return best;
  }

  /** Only the smaller child's rows are summed: the other has what is left of the parent's sums. */
  private List<Leaf> divide(
      Leaf parent, Split split, int node, Ground ground, SplitFinder.Rules rules) {
    byte[] bins = rows.bins()[ground.view[split.place()]];
    int middle = Routes.part(order, parent.from, parent.to, bins, split.goesLeft(), 0, spare);
    int[] ends = {parent.from, middle, parent.to};
    int small = middle - parent.from < parent.to - middle ? 0 : 1;
    int large = 1 - small;
    double[] totals = histograms.gather(order, ends[small], ends[small + 1], curvature, targets);
    double[][] sums = sums(ground, ends[small], ends[small + 1]);
    Arithmetic.addScaled(parent.totals, -1, totals);
    for (int c = 0; c < sums.length; c++) {
      double[] whole = parent.sums[c];
      double[] part = sums[c];
      for (int i = 0, end = column(ground, c).values().length * totals.length; i < end; i++) {
        whole[i] -= part[i];
      }
    }
    int[] path = Arrays.copyOf(parent.path, parent.path.length + 1);
    path[parent.path.length] = split.place();
    return List.of(
        leaf(ends[small], ends[small + 1], 2 * node + small, path, totals, sums, ground, rules),
        leaf(
            ends[large],
            ends[large + 1],
            2 * node + large,
            path,
            parent.totals,
            parent.sums,
            ground,
            rules));
  }

  private double[][] sums(Ground ground, int from, int to) {
    // The last group is filled up with repeats of the last column, whose sums are thrown away.
    int count = ground.places.length;
    double[][] sums = histograms.take(Kernel.roundUp(count, ABREAST));
    byte[][] bins = new byte[sums.length][];
    for (int c = 0; c < sums.length; c++) {
      int column = ground.view[ground.places[Math.min(c, count - 1)]];
      bins[c] = rows.bins()[column];
      Arrays.fill(sums[c], 0, columns.get(column).values().length * histograms.width, 0);
    }
    IntStream each = IntStream.range(0, sums.length / ABREAST).map(group -> group * ABREAST);
    ((long) (to - from) * count > SHARED_WORK ? each.parallel() : each)
        .forEach(
            c ->
                histograms.add(
                    Arrays.copyOfRange(bins, c, c + ABREAST),
                    order,
                    from,
                    to,
                    Arrays.copyOfRange(sums, c, c + ABREAST)));
    histograms.release(Arrays.copyOfRange(sums, count, sums.length));
    return Arrays.copyOf(sums, count);
  }

  private Leaf leaf(
      int from,
      int to,
      int slot,
      int[] path,
      double[] totals,
      double[][] sums,
      Ground ground,
      SplitFinder.Rules rules) {
    int size = to - from;
    int leastRows = Math.max(rules.leastRows(), ground.halves ? 2 * size / 5 : 0);
    SplitFinder finder = new SplitFinder(rules, totals, size, leastRows);
    int first = ground.halves ? rules.random().nextInt(sums.length) : 0;
    for (int i = 0; i < sums.length && size >= 2 * leastRows; i++) {
      int c = (first + i) % sums.length;
      finder.consider(ground.places[c], column(ground, c), sums[c]);
      Split found = finder.best();
      if (ground.halves && found != null) {
        return new Leaf(
            from, to, slot, path, totals, sums, new Split(found.place(), size, found.goesLeft()));
      }
    }
    return new Leaf(from, to, slot, path, totals, sums, finder.best());
  }

  private Binning column(Ground ground, int c) {
    return columns.get(ground.view[ground.places[c]]);
  }
}
