package qtsvm.train.layers;

import java.util.List;
import qtsvm.model.Calibration;
import qtsvm.train.layers.cells.CellSystems;
import qtsvm.train.layers.cells.Signal;
import qtsvm.train.layers.pass.SeriesSums;
import qtsvm.train.layers.trees.Histograms;
import qtsvm.train.layers.trees.TreeLevel;

/**
 * The numbers that steer boosting, each with its reason. They depend on the size of the data, and
 * never on where it is. Steps lengthen and trees grow as a series goes on, so a problem that keeps
 * repaying layers gets more capacity, and one that stops early never does.
 *
 * @param rows about how many are distinct
 * @param outputs the logits of a row
 * @param maxLayers the user's limit
 * @param exact whether every Gram matrix must take every row
 */
record BoostingParams(double rows, int outputs, int maxLayers, boolean exact) {
  /**
   * One series of layers. Two that err differently are blended, which is better than either.
   *
   * @param startShare how much of the twin surfaces' logits it starts from
   * @param slots the most cuts of a column that a split tries
   * @param columnShare of the columns that a pass may split on
   * @param inputs of a cell's quadric
   * @param pathInputs how many of those are the last on the cell's path
   * @param productScale multiplies the products before the ridge applies
   * @param frugal whether its quadrics are held back, or left out, as far as their {@link Signal}
   *     is weak
   */
  record Series(
      double startShare,
      int slots,
      double columnShare,
      int inputs,
      int pathInputs,
      double productScale,
      boolean frugal) {}

  /** For curved boundaries: it starts from the surfaces, and its cells' borders fall anywhere. */
  private static final Series SMOOTH = new Series(0.7, 8, 1, 8, 4, 0.5, false);

  /** For thresholds and rules: exact splits, flatter cells, and no help from the surfaces. */
  private static final Series SHARP = new Series(0, 256, 0.85, 6, 6, 0.3, false);

  /** With many rows there is little variance for a blend to remove, and one series does both. */
  private static final Series SOLE = new Series(0.7, 256, 0.6, 6, 4, 0.4, true);

  /** Up to here there are two series. */
  private static final double BLENDED_ROWS = 200_000;

  /** A smaller leaf would fit its few rows' noise. */
  static final int LEAST_LEAF_ROWS = 15;

  /** The learning rate at {@link #USUAL_ROWS} rows. More rows bear longer steps. */
  private static final double RATE = 0.08;

  private static final double USUAL_ROWS = 30_000;

  /** The rate, the leaves and the pace go by these powers of the rows past that. */
  private static final double RATE_POWER = 0.1;

  private static final double LEAVES_POWER = 0.4;
  private static final double PACE_POWER = 0.3;

  /** Under a low limit on the layers, the rate rises until the steps can add up to this. */
  private static final double LEAST_TOTAL_RATE = 8;

  /** The longest step. With more than two classes, two rivals' steps add up, so each is shorter. */
  private static final double MAX_RATE = 0.9;

  private static final double MAX_RATE_OF_MANY = 0.6;

  /** The rate doubles over this many layers, and the leaves over as many after that. */
  private static final double PACE = 120;

  /** Of the first tree, at the usual number of rows. */
  private static final int LEAVES = 32;

  /** One tree serves all classes, so past this many it needs more leaves. */
  private static final double USUAL_OUTPUTS = 4;

  /** A tree has no more leaves than give each this many rows. */
  private static final int ROWS_PER_LEAF = 100;

  /**
   * The passes in which a tree grows. As many trees grow at once, so more would make the upper
   * splits stale.
   */
  private static final int DEPTH = 10;

  /** The ridge on a linear term, in rows of the mean curvature. */
  private static final double RIDGE_ROWS = 300;

  /**
   * No ridge is under this, since a rare class has hardly any curvature but steps of the usual
   * size.
   */
  private static final double LEAST_RIDGE = 1;

  /** The share of a signal's own ridge that applies, since the learning rate shrinks a step too. */
  private static final double SIGNAL_RIDGE = 0.3;

  /** Wrong labels add this much to the ridge, times their share. */
  private static final double NOISE_RIDGE = 250;

  /** The ridge on a constant, against that on a linear term. */
  private static final double CONSTANT_RIDGE = 0.04;

  /** Makes up for the directions that a Gram matrix of few rows underrates. */
  private static final double RELATIVE_RIDGE = 0.02;

  /** Wrong labels shorten the steps by 1 + this times their share. */
  private static final double CAUTION = 2;

  /** Until something is learnt, all labels look random, and assuming so would stop the learning. */
  private static final double MAX_NOISE = 0.45;

  /** A tree sees this share of the rows, which keeps a split's luck out of its cells' solves. */
  private static final double TREE_SHARE = 0.7;

  /** From this many rows on, the draw is as thin as minimal variance sampling would have it. */
  private static final double SAMPLED_ROWS = 500_000;

  /** However few the rows, it passes over those that the model has all but learnt. */
  private static final double LEAST_THRESHOLD = 0.1;

  /** The best of a leaf's many splits gains about this many times what one does by chance. */
  static final double CHANCE_GAIN = 12;

  /** The rows of a cell that its Gram matrix takes: about three for each term. */
  private static final int GRAM_ROWS = 128;

  /** An output with less curvature in a cell than this many average rows gets only a constant. */
  private static final double IN_DOUBT_ROWS = 4;

  /**
   * While quadrics show no signal, only one layer in this many has them, to see if that changes.
   */
  static final int RETRIAL = 9;

  /** A pass's histograms have about this many longs at most, which bounds what a task sends. */
  private static final int HISTOGRAM_LONGS = 1 << 19;

  /** But a column keeps this many slots, and a pass reads no more columns than the next. */
  private static final int LEAST_SLOTS = 32;

  private static final int MAX_COLUMNS = 64;

  /** A chunk has up to this many rows, or fewer where that would be more logits than the next. */
  private static final int CHUNK_ROWS = 1 << 16;

  private static final int CHUNK_LOGITS = 1 << 20;

  BoostingParams withRows(double others) {
    return new BoostingParams(others, outputs, maxLayers, exact);
  }

  /** A low limit on the layers would be better spent on one series. */
  List<Series> series() {
    return rows <= BLENDED_ROWS && maxLayers >= 2 * PACE ? List.of(SMOOTH, SHARP) : List.of(SOLE);
  }

  /** The most layers of one series. */
  int rounds() {
    return maxLayers / series().size();
  }

  int depth() {
    return DEPTH;
  }

  /** The most leaves of a tree that begins at this age. */
  int leaves(double age) {
    double first =
        LEAVES * Math.pow(size(), LEAVES_POWER) * Math.sqrt(Math.max(1, outputs / USUAL_OUTPUTS));
    double grown = first * Math.max(1, age / pace());
    return (int) Math.max(4, Math.min(Math.min(grown, TreeLevel.MAX_LEAVES), rows / ROWS_PER_LEAF));
  }

  private double pace() {
    return PACE / Math.pow(size(), PACE_POWER);
  }

  /** The η that training assumes, given the held-out rows' estimate. */
  static double assumedNoise(double estimate) {
    return Math.min(MAX_NOISE, Calibration.credible(estimate));
  }

  /** How many layers it takes to go as far as one would on clean labels. */
  double slowness(double noise) {
    return 1 + CAUTION * noise;
  }

  /** The learning rate and the ridges for the next layer. */
  CellSystems.Damping damping(
      Series series,
      double age,
      double noise,
      double meanCurvature,
      Signal linear,
      Signal products) {
    double rate =
        RATE * Math.pow(size(), RATE_POWER) * Math.min(2, 1 + age / pace()) / slowness(noise);
    rate =
        Math.min(
            Math.max(rate, LEAST_TOTAL_RATE / rounds()),
            outputs == 1 ? MAX_RATE : MAX_RATE_OF_MANY);
    double ridge = Math.max(LEAST_RIDGE, RIDGE_ROWS * meanCurvature) + NOISE_RIDGE * noise;
    return new CellSystems.Damping(
        rate,
        Math.max(LEAST_RIDGE, CONSTANT_RIDGE * ridge),
        Math.max(ridge, SIGNAL_RIDGE * linear.ridge()),
        Math.max(
            ridge / (series.productScale * series.productScale), SIGNAL_RIDGE * products.ridge()),
        RELATIVE_RIDGE);
  }

  /** The more rows there are, the more of those with small gradients a pass leaves out. */
  SeriesSums.Sampling sampling() {
    double threshold = Math.max(LEAST_THRESHOLD, Math.min(1, rows / SAMPLED_ROWS));
    return new SeriesSums.Sampling(threshold, TREE_SHARE, threshold / 2);
  }

  int columnsOfLevel(Series series, int columns) {
    return (int) Math.min(MAX_COLUMNS, Math.ceil(series.columnShare * columns));
  }

  /** The most slots of a column, in a pass of so many nodes and columns. */
  int slots(Series series, int nodes, int columns) {
    int affordable = HISTOGRAM_LONGS / Math.max(1, nodes * columns * Histograms.planes(outputs));
    return Math.min(series.slots, Math.max(LEAST_SLOTS, affordable));
  }

  int gramRows() {
    return exact ? Integer.MAX_VALUE : GRAM_ROWS;
  }

  double inDoubt(double meanCurvature) {
    return IN_DOUBT_ROWS * meanCurvature;
  }

  /** A power of two, so that they divide evenly among the usual numbers of cores. */
  int chunks() {
    double needed = rows / Math.min(CHUNK_ROWS, CHUNK_LOGITS / outputs);
    return needed <= 1 ? 1 : 2 * Integer.highestOneBit((int) needed);
  }

  /** The weight of all rows, where an average one has 1. */
  double weight() {
    return rows;
  }

  /** The integer that stands for 1 in a sum of one long, with room for terms of 2^14 a row. */
  double scale() {
    return 0x1p48 / rows;
  }

  private double size() {
    return Math.max(1, rows / USUAL_ROWS);
  }
}
