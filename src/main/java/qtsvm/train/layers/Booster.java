package qtsvm.train.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.ColumnSet;
import qtsvm.train.layers.cells.CellMoments;
import qtsvm.train.layers.cells.CellSystems;
import qtsvm.train.layers.cells.CellSystems.Damping;
import qtsvm.train.layers.cells.MonotoneCells;
import qtsvm.train.layers.cells.Signal;
import qtsvm.train.layers.loss.CappedSoftmax;
import qtsvm.train.layers.pass.SeriesState;
import qtsvm.train.layers.pass.SeriesSums;
import qtsvm.train.layers.trees.ColumnSampler;
import qtsvm.train.layers.trees.Histograms;
import qtsvm.train.layers.trees.Slots;
import qtsvm.train.layers.trees.SplitFinder;
import qtsvm.train.layers.trees.TreeGrower;
import qtsvm.train.layers.trees.TreeLevel;
import qtsvm.train.rows.IntegerSums;

/**
 * The driver's side of one series of layers. Several trees are unfinished at once, and each pass
 * takes every one a step further on the gradients of that moment: it grows by a level, or has its
 * cells measured, or has them solved and joins the model. So a layer costs one pass, and only its
 * upper splits are chosen on older gradients.
 */
final class Booster {
  private final BoostingParams params;
  private final BoostingParams.Series series;
  private final ColumnSet columns;
  private final int fold;
  private final SplittableRandom random;
  private final ColumnSampler sampler;
  private final List<Layer> layers = new ArrayList<>();

  /** The oldest first. */
  private final List<TreeGrower> trees = new ArrayList<>();

  private @Nullable CellSystems systems;
  private @Nullable CellMoments moments;
  private List<Cell> solved = List.of();
  private List<TreeLevel> newLevels;
  private double meanCurvature;
  private Signal linear = Signal.NONE;
  private Signal products = Signal.NONE;
  private int toStart;
  private int passes;
  private long coefficients;

  /** The layers so far, of which one under wrong labels counts for less. */
  private double age;

  /**
   * Starts a series of at most this many layers.
   *
   * @param fold the one that it holds out, or {@link Holdout#NONE}
   */
  Booster(
      BoostingParams params,
      BoostingParams.Series series,
      ColumnSet columns,
      int fold,
      int layers,
      long seed) {
    this.params = params;
    this.series = series;
    this.columns = columns;
    this.fold = fold;
    this.toStart = layers;
    this.random = new SplittableRandom(seed);
    this.sampler = new ColumnSampler(columns.view(0).length, random);
    this.newLevels = withNewTree(new ArrayList<>());
  }

  List<Layer> layers() {
    return layers;
  }

  /** How many numbers its cells hold. */
  long coefficients() {
    return coefficients;
  }

  /** What the rows must apply before the next pass. */
  SeriesState.Update update(double startShare) {
    return new SeriesState.Update(solved, newLevels, startShare);
  }

  /** What the next pass is to sum, for labels of which this share is drawn at random. */
  SeriesSums request(double noise) {
    int[][] leaves = trees.stream().map(TreeGrower::newLeaves).toArray(int[][]::new);
    int[] view = columns.view(passes);
    int[] places = sampler.forLevel(params.columnsOfLevel(series, view.length));
    int nodes = Arrays.stream(leaves).mapToInt(each -> each.length).sum();
    int most = params.slots(series, nodes, places.length);
    List<Slots> slots = new ArrayList<>();
    for (int place : places) {
      int column = view[place];
      int bins = columns.columns().get(column).values().length;
      slots.add(Slots.of(place, column, bins, columns.isOrdered(column), most, random));
    }
    Damping damping = damping(noise);
    return new SeriesSums(
        new CappedSoftmax(noise),
        fold,
        random.nextLong(),
        params.sampling(),
        systems,
        moments,
        Histograms.of(
            slots,
            leaves,
            params.outputs(),
            params.weight(),
            damping.rate(),
            damping.constant() / params.chunks(),
            random),
        params.scale());
  }

  /** Takes every tree a step further, by the arrays from {@code first} on. */
  void accept(SeriesSums asked, IntegerSums sums, int first, double noise) {
    long[] totals = sums.array(first + SeriesSums.TOTALS);
    meanCurvature = (double) totals[1] / Math.max(1, totals[0]);
    Damping damping = damping(noise);
    var rules =
        new SplitFinder.Rules(
            BoostingParams.LEAST_LEAF_ROWS,
            damping.constant(),
            (double) totals[2] / Math.max(1, totals[1]),
            Arrays.stream(columns.view(0)).map(column -> columns.directions()[column]).toArray(),
            sampler.logOdds());
    List<TreeLevel> levels =
        grow(
            SplitFinder.find(asked.histograms(), sums.array(first + SeriesSums.HISTOGRAMS), rules),
            BoostingParams.CHANCE_GAIN * rules.noise());
    solved = List.of();
    if (systems != null) {
      solved = addLayer(systems, sums.array(first + SeriesSums.SYSTEMS), noise);
      levels.remove(0);
      age += 1 / params.slowness(noise);
    }
    systems = moments == null ? null : systemsOf(moments, sums.array(first + SeriesSums.MOMENTS));
    int next = systems == null ? 0 : 1;
    moments = next < trees.size() && trees.get(next).isGrown() ? momentsOf(trees.get(next)) : null;
    passes++;
    newLevels = withNewTree(levels);
  }

  private Damping damping(double noise) {
    return params.damping(series, age, noise, meanCurvature, linear, products);
  }

  private List<TreeLevel> grow(List<Optional<SplitFinder.Split>> splits, double chance) {
    double[] gains = new double[columns.view(0).length];
    List<TreeLevel> levels = new ArrayList<>();
    int from = 0;
    for (TreeGrower tree : trees) {
      int to = from + tree.newLeaves().length;
      levels.add(
          tree.isGrown() ? TreeLevel.NONE : tree.grow(splits.subList(from, to), gains, chance));
      from = to;
    }
    sampler.record(gains, chance);
    return levels;
  }

  private List<TreeLevel> withNewTree(List<TreeLevel> levels) {
    if (toStart > 0) {
      toStart--;
      trees.add(new TreeGrower(params.leaves(age), params.depth()));
      levels.add(TreeLevel.NONE);
    }
    return levels;
  }

  private CellMoments momentsOf(TreeGrower tree) {
    boolean curved =
        !linear.isFaint() || !products.isFaint() || passes % BoostingParams.RETRIAL == 0;
    int[][] inputs =
        tree.paths().stream().map(path -> curved ? inputs(path) : new int[0]).toArray(int[][]::new);
    return new CellMoments(inputs, params.outputs(), params.scale());
  }

  /** The columns of a cell's quadric. See {@link MonotoneCells} for those that it may not have. */
  private int[] inputs(int[] path) {
    int[] view = columns.view(passes);
    IntPredicate free = column -> columns.directions()[column] == 0;
    return Arrays.stream(path).map(place -> view[place]).allMatch(free)
        ? Arrays.stream(sampler.forCell(path, series.pathInputs(), series.inputs()))
            .map(place -> view[place])
            .filter(free)
            .toArray()
        : new int[0];
  }

  private CellSystems systemsOf(CellMoments measured, long[] sums) {
    return CellSystems.of(
        measured.cells(sums, params.inDoubt(meanCurvature), params.weight()),
        params.outputs(),
        measured.rows(sums),
        params.chunks(),
        params.gramRows(),
        params.scale());
  }

  private List<Cell> addLayer(CellSystems summed, long[] sums, double noise) {
    if (series.frugal()) {
      linear = linear.then(summed.signal(sums, true));
      products = products.then(summed.signal(sums, false));
    }
    Layer layer = trees.remove(0).tree().withCells(summed.solve(sums, damping(noise)));
    if (columns.isConstrained()) {
      layer = MonotoneCells.bound(layer, columns.directions(), summed.curvatures(sums));
    }
    layers.add(layer);
    for (Cell cell : layer.cells()) {
      coefficients += cell.constants().length + cell.coefficients().length;
    }
    return layer.cells();
  }
}
