package qtsvm.train.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.linalg.Arithmetic;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.CellSums.Damping;
import qtsvm.train.layers.Designer.Design;
import qtsvm.train.layers.trees.Routes;
import qtsvm.train.rows.Parallel;

/**
 * One series of layers. Each is the paper's step again, cell by cell: weigh the rows, sum z zᵀ and
 * z, and solve. The driver's rows choose the cells, and all rows go into the sums.
 */
final class Booster {
  /** The rows of a cell that its Gram matrix takes. */
  private static final int GRAM_ROWS = 128;

  private final Recipe recipe;
  private final LayerSample sample;
  private final double[] weights;
  private final int size;
  private final @Nullable ClusterSums cluster;
  private final double[][] logits;
  private final CappedSoftmax loss;
  private final Designer designer;
  private final CellKernel kernel;
  private final List<Layer> layers = new ArrayList<>();
  private long coefficients;

  /** The layers so far, of which a cautious one counts for less. */
  private double age;

  /**
   * Starts from the recipe's share of the twin surfaces.
   *
   * @param weights the sample's, but 0 for a row that is held out
   * @param cluster null where the sample is all the rows
   */
  Booster(
      Recipe recipe,
      LayerSample sample,
      double[] weights,
      @Nullable ClusterSums cluster,
      long seed) {
    this.recipe = recipe;
    this.sample = sample;
    this.weights = weights;
    this.size = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    this.cluster = cluster;
    this.logits = sample.start(recipe.twinShare());
    this.loss = new CappedSoftmax(sample.rows());
    this.designer = new Designer(recipe, sample, weights, loss, seed);
    this.kernel = new CellKernel(sample.rows(), sample.columns().columns());
  }

  Recipe recipe() {
    return recipe;
  }

  /** By output and row of the sample. */
  double[][] logits() {
    return logits;
  }

  List<Layer> layers() {
    return layers;
  }

  /** How many numbers its cells hold. */
  long coefficients() {
    return coefficients;
  }

  /** Adds a layer, for labels of which this share is drawn at random. */
  void addLayer(double noise) {
    double assumed = recipe.trust() * noise;
    loss.update(sample.rows(), weights, logits, assumed);
    double meanCurvature = Arithmetic.sum(loss.shared) / size;
    Damping damping = recipe.damping(age, noise, meanCurvature, sample, cluster != null);

    Design design = designer.next(recipe.cellsAt(age, size), damping.constant(), meanCurvature);
    Layer layer =
        cluster == null ? stepAlone(design, damping) : stepWith(cluster, design, assumed, damping);

    layers.add(layer);
    age += 1 / recipe.slowness(noise);
    layer
        .cells()
        .forEach(cell -> coefficients += cell.constants().length + cell.coefficients().length);
  }

  /** Solves the cells on the driver's rows, and adds them to the logits. */
  private Layer stepAlone(Design design, Damping damping) {
    List<Cell> solved = new ArrayList<>(design.empty().cells());
    for (int c = 0; c < solved.size(); c++) {
      Cell empty = solved.get(c);
      double[] curvatures = design.curvatures()[c];
      solved.set(
          c,
          kernel.sum(empty, design.routes(), c, loss, curvatures, GRAM_ROWS).solve(empty, damping));
      kernel.applyToLast(solved.get(c), design.routes(), c, logits);
    }
    return design.empty().withCells(List.copyOf(solved));
  }

  /** The same on all rows. */
  private Layer stepWith(ClusterSums cluster, Design design, double noise, Damping damping) {
    List<Cell> cells = design.empty().cells();
    Routes routes = design.routes();

    List<CellSums> sums = cluster.sums(design.empty(), noise, routes);
    List<Cell> solved =
        Parallel.mapWith(
            cells.size(),
            () -> {
              CellKernel own = new CellKernel(sample.rows(), sample.columns().columns());
              return c -> {
                CellSums all = sums.get(c);
                Cell cell = cells.get(c);
                return (all.gram().length > 0
                        ? all
                        : all.withGram(
                            own.gram(cell, routes, c, loss, design.curvatures()[c], 2 * GRAM_ROWS)))
                    .solve(cell, damping);
              };
            });
    designer.record(
        IntStream.range(0, solved.size()).mapToDouble(c -> sums.get(c).gain(solved.get(c))).sum());
    Layer layer = design.empty().withCells(solved);
    kernel.apply(layer, routes, logits);
    cluster.add(layer);
    return layer;
  }
}
