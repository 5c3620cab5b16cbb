package qtsvm.train.layers;

import java.util.List;
import qtsvm.train.layers.CellSums.Damping;

/**
 * How one series of layers is made. Its steps lengthen and its trees grow as it goes on, so a
 * problem that keeps repaying layers gets more capacity, and one that stops early never does.
 *
 * @param twinShare how much of the twin surfaces' logits it starts from
 * @param thresholds how many of a quantity's cuts a split tries, from a random start; 0 for all
 * @param columnShare of the columns that a tree may split on
 * @param inputs of a cell's quadric
 * @param pathInputs how many of those are the last on the cell's path
 * @param productScale multiplies the products before the ridge applies
 * @param rate the part of a Newton step that the first layer takes
 * @param caution how much wrong labels shorten the steps
 * @param cells of the first layer
 * @param leastRows of the driver's, in a cell
 * @param screens whether the cells are solved on many more rows than choose them, which allows a
 *     wider search for their inputs
 */
record Recipe(
    double twinShare,
    int thresholds,
    double columnShare,
    int inputs,
    int pathInputs,
    double productScale,
    double rate,
    double caution,
    int cells,
    int leastRows,
    boolean screens) {

  /** For a first look: steps so short that any real gain outweighs their noise. */
  static final Recipe PROBE = new Recipe(1, 0, 1, 6, 4, 0.3, 0.2, 0, 16, 100, true);

  /** The longest step. With more than two classes, two rivals' steps add up, so each is shorter. */
  private static final double MAX_RATE = 0.9;

  private static final double MAX_RATE_OF_MANY = 0.6;

  private static final int MAX_CELLS = 192;
  private static final int ROWS_PER_CELL = 100;

  /** The rate doubles over this many layers, and the cells over as many after that. */
  private static final double PACE = 120;

  /** The rows at which the rates below are right. More rows bear longer steps. */
  private static final double USUAL_ROWS = 30_000;

  /** The ridge on a linear term, in rows of the mean curvature. */
  private static final double RIDGE_ROWS = 300;

  /** Wrong labels add this much to the ridge, times their share. */
  private static final double NOISE_RIDGE = 250;

  /** A screened term that gains this many squared standard errors is halved. */
  private static final double DOUBT = 3;

  /** The ridge on a constant, against that on a linear term. */
  private static final double CONSTANT_RIDGE = 0.04;

  /**
   * Two that err differently, so that their blend is better than either. The first is for curved
   * boundaries: it starts from the surfaces, and its cells' borders fall anywhere. The second is
   * for thresholds and rules: exact splits, nearly flat cells, and no help from the surfaces.
   */
  static List<Recipe> forDriver(double rows, int layers) {
    int each = (layers + 1) / 2;
    double rate = paced(0.08, rows, each);
    double caution = each < PACE ? 0 : 2;
    List<Recipe> pair =
        List.of(
            new Recipe(0.7, 8, 1, 8, 4, 0.5, rate, caution, 32, 15, false),
            new Recipe(0, 0, 0.85, 6, 6, 0.3, rate, caution, 32, 15, false));
    return pair.subList(0, Math.min(2, layers));
  }

  /** The one recipe for rows beyond the driver's, where a blend would not repay its passes. */
  static Recipe forCluster(double rows, int layers) {
    int cells = (int) Math.max(32, Math.min(64, rows / 4000));
    return new Recipe(1, 0, 0.85, 8, 6, 0.5, paced(0.12, rows, layers), 0, cells, 30, true);
  }

  /** A rate for this many rows, with steps that can arrive within this many layers. */
  private static double paced(double rate, double rows, int layers) {
    return Math.min(
        MAX_RATE, Math.max(rate * Math.sqrt(Math.max(1, rows / USUAL_ROWS)), 4.0 / layers));
  }

  /** How many layers it takes to go as far as one would on clean labels. */
  double slowness(double noise) {
    return 1 + caution * noise;
  }

  /**
   * The part of the estimated noise that training assumes. Under long steps the full cap would
   * write off regions that are not yet learnt.
   */
  double trust() {
    return screens ? 0.6 : 1;
  }

  /**
   * What holds back the step of a series of this age.
   *
   * @param meanCurvature of a row
   * @param allRows whether the sums are over all rows, and not just those that stand for them
   */
  Damping damping(
      double age, double noise, double meanCurvature, LayerSample sample, boolean allRows) {
    double expansion = sample.expansion();
    double longest = sample.rows().outputs() == 1 ? MAX_RATE : MAX_RATE_OF_MANY;
    double ridge = RIDGE_ROWS * meanCurvature + NOISE_RIDGE * noise * expansion;
    // In rows of the data it still grows with them, but more slowly.
    ridge /= Math.pow(expansion, 0.4);
    return new Damping(
        Math.min(longest, rate * Math.min(2, 1 + age / PACE)) / slowness(noise),
        CONSTANT_RIDGE * ridge,
        ridge,
        ridge / (productScale * productScale),
        screens ? DOUBT * (allRows ? 1 : expansion) : 0);
  }

  int cellsAt(double age, int rows) {
    double grown = Math.min(MAX_CELLS, cells * Math.max(1, age / PACE));
    return (int) Math.max(4, Math.min(grown, rows / ROWS_PER_CELL));
  }
}
