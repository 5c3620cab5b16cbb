package qtsvm.train.layers;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import qtsvm.model.Classifier;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.bins.ColumnSet;
import qtsvm.train.layers.trees.InputScreen;
import qtsvm.train.layers.trees.Routes;
import qtsvm.train.layers.trees.TreeGrower;
import qtsvm.train.layers.trees.Turns;
import qtsvm.train.layers.trees.Usefulness;
import qtsvm.train.rows.Parallel;

/** Lays out one layer after another on the driver's rows: all of it but the coefficients. */
final class Designer {
  private static final int MAX_COLUMNS = 64;

  /** A halving tree splits on this many columns. */
  private static final int HALVING_COLUMNS = 4;

  /** An output with less curvature in a cell than this many average rows gets only a constant. */
  private static final double IN_DOUBT_ROWS = 4;

  /** This many of a cell's rows give its inputs' centres and scales. */
  private static final int SCALING_ROWS = 256;

  /**
   * A layer whose cells have no coefficients yet, and how the driver's rows fall in them.
   *
   * @param curvatures by cell and output, summed over those rows
   */
  record Design(Layer empty, Routes routes, double[][] curvatures) {}

  private final Recipe recipe;
  private final BinnedRows rows;
  private final ColumnSet columns;
  private final double[] weights;
  private final CappedSoftmax loss;
  private final SplittableRandom random;
  private final TreeGrower grower;
  private final Usefulness usefulness;

  private final Turns turns = new Turns();
  private int layer;

  /**
   * Prepares for the first layer.
   *
   * @param loss the sample's, which the caller keeps up to date
   */
  Designer(Recipe recipe, LayerSample sample, double[] weights, CappedSoftmax loss, long seed) {
    this.recipe = recipe;
    this.rows = sample.rows();
    this.columns = sample.columns();
    this.weights = weights;
    this.loss = loss;
    this.random = new SplittableRandom(seed);
    this.grower = new TreeGrower(rows, columns.columns(), loss.pull, loss.shared);
    this.usefulness = new Usefulness(columns.view(0).length, random);
  }

  /** The next layer, for this ridge on a cell's constant and this curvature of an average row. */
  Design next(int cellCount, double ridge, double meanCurvature) {
    int[] view = columns.view(layer);
    int[] places =
        usefulness.forTree(
            (int) Math.min(MAX_COLUMNS, Math.ceil(recipe.columnShare() * view.length)));
    boolean halves = recipe.screens() && turns.nextHalves();
    if (halves) {
      InputScreen screen = new InputScreen(rows, columns.columns());
      double[] pull = loss.pull[random.nextInt(rows.outputs())];
      places = screen.toHalveBy(view, places, HALVING_COLUMNS, random.nextInt(rows.size()), pull);
    }
    layer++;
    var ground =
        new TreeGrower.Ground(
            weights, view, places, recipe.leastRows(), recipe.thresholds(), halves);
    TreeGrower.Shape shape = grower.grow(ground, cellCount, ridge, random);
    usefulness.record(shape.gains());
    Routes routes = Routes.of(shape.tree(), rows);
    int wanted = recipe.screens() ? InputScreen.CANDIDATES : recipe.inputs();
    List<int[]> drawn =
        shape.paths().stream()
            .map(
                path ->
                    Arrays.stream(usefulness.forCell(path, recipe.pathInputs(), wanted))
                        .map(place -> view[place])
                        .toArray())
            .toList();
    double[][] curvatures = new double[drawn.size()][];
    Arrays.setAll(curvatures, c -> CellKernel.totals(loss.curvature, routes, c));
    List<int[]> inputs =
        recipe.screens()
            ? Parallel.mapWith(drawn.size(), () -> screening(drawn, routes, curvatures))
            : drawn;
    List<Cell> cells =
        IntStream.range(0, drawn.size())
            .mapToObj(
                c ->
                    emptyCell(
                        inputs.get(c), routes, c, curvatures[c], IN_DOUBT_ROWS * meanCurvature))
            .toList();
    return new Design(shape.tree().withCells(cells), routes, curvatures);
  }

  /** Learns what the last layer gained, once it was solved. */
  void record(double gain) {
    turns.record(gain);
  }

  /** Picks the best of a cell's candidates, for the output that is most in doubt there. */
  private IntFunction<int[]> screening(
      List<int[]> candidates, Routes routes, double[][] curvatures) {
    InputScreen screen = new InputScreen(rows, columns.columns());
    return c ->
        screen.pick(
            candidates.get(c),
            recipe.inputs(),
            routes,
            c,
            loss.pull[Classifier.argmax(curvatures[c])]);
  }

  /** It drops the inputs that are constant in the cell. */
  private Cell emptyCell(
      int[] candidates, Routes routes, int c, double[] curvatures, double inDoubt) {
    int[] curved =
        IntStream.range(0, curvatures.length).filter(k -> curvatures[k] > inDoubt).toArray();
    int[] inputs = new int[candidates.length];
    float[] centre = new float[inputs.length];
    float[] scale = new float[inputs.length];
    int kept = 0;
    int stride = 1 + routes.size(c) / SCALING_ROWS;
    for (int a = 0; a < candidates.length && curved.length > 0; a++) {
      byte[] bins = rows.bins()[candidates[a]];
      double[] values = columns.columns().get(candidates[a]).values();
      int count = 0;
      double sum = 0;
      double squares = 0;
      for (int i = routes.from()[c]; i < routes.to()[c]; i += stride, count++) {
        double value = values[bins[routes.order()[i]] & 0xFF];
        sum += value;
        squares += value * value;
      }
      double variance = squares / count - (sum / count) * (sum / count);
      if (variance > 1e-9) {
        inputs[kept] = candidates[a];
        centre[kept] = (float) (sum / count);
        scale[kept++] = (float) (1 / Math.sqrt(variance));
      }
    }
    return new Cell(
        Arrays.copyOf(inputs, kept),
        Arrays.copyOf(centre, kept),
        Arrays.copyOf(scale, kept),
        new float[0],
        kept == 0 ? new int[0] : curved,
        new float[0],
        (float) Math.max(1, routes.size(c)) / rows.size());
  }
}
