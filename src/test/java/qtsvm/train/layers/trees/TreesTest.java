package qtsvm.train.layers.trees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.loss.Gradients;
import qtsvm.train.rows.IntegerSums;

/** Histograms, splits and trees, against a search through the rows themselves. */
class TreesTest {
  private static final int ROWS = 400;
  private static final int COLUMNS = 5;

  /** The last is that of missing values. */
  private static final int BINS = 8;

  private static final double RIDGE = 0.5;

  /** The last column is of categories. Gradients and curvatures are whole sixty-fourths. */
  private record Problem(BinnedRows rows, float[] gradient, float[] curvature) {
    static Problem of(long seed) {
      var random = new SplittableRandom(seed);
      var problem =
          new Problem(BinnedRows.empty(COLUMNS, 1, ROWS), new float[ROWS], new float[ROWS]);
      double[] effects = random.doubles(COLUMNS * BINS, -20, 20).toArray();
      for (int r = 0; r < ROWS; r++) {
        double sum = random.nextGaussian(0, 10);
        for (int j = 0; j < COLUMNS; j++) {
          int bin = random.nextInt(BINS);
          problem.rows.bins()[j][r] = (byte) bin;
          sum += effects[j * BINS + bin];
        }
        problem.gradient[r] = Math.round(sum) / 64f;
        problem.curvature[r] = random.nextInt(8, 17) / 64f;
      }
      return problem;
    }

    Histograms layout(int[] leaves, int slots) {
      var random = new SplittableRandom(1);
      List<Slots> columns =
          IntStream.range(0, COLUMNS)
              .mapToObj(j -> Slots.of(j, j, BINS, j < COLUMNS - 1, slots, random))
              .toList();
      return Histograms.of(columns, new int[][] {leaves}, 1, 512, 0, 0, random);
    }

    long[] sums(Histograms layout, byte[] leafOf) {
      float[] ones = new float[ROWS];
      Arrays.fill(ones, 1);
      long[] sums = new long[layout.length()];
      layout.add(
          sums,
          rows,
          new Gradients(new float[][] {gradient}, new float[][] {curvature}, curvature, ones, ones),
          new Gradients.Draw(IntStream.range(0, ROWS).toArray(), ones),
          List.of(leafOf),
          new SplittableRandom(2));
      return sums;
    }

    List<Optional<SplitFinder.Split>> splits(int[] leaves, byte[] leafOf, int direction) {
      Histograms layout = layout(leaves, BINS);
      int[] directions = new int[COLUMNS];
      Arrays.fill(directions, 0, COLUMNS - 1, direction);
      var rules = new SplitFinder.Rules(0, RIDGE, 0, directions, new double[COLUMNS]);
      return SplitFinder.find(layout, sums(layout, leafOf), rules);
    }

    double sum(float[] numbers, IntPredicate among) {
      return IntStream.range(0, ROWS).filter(among).mapToDouble(r -> numbers[r]).sum();
    }

    double step(IntPredicate among) {
      return sum(gradient, among) / (sum(curvature, among) + RIDGE);
    }

    /** Twice what the loss falls by a constant for each side, in place of one for both. */
    double gain(IntPredicate among, int column, long leftBins) {
      IntPredicate left = r -> (leftBins >> rows.bins()[column][r] & 1) == 1;
      return Stream.of(among.and(left), among.and(left.negate()))
              .mapToDouble(side -> step(side) * sum(gradient, side))
              .sum()
          - step(among) * sum(gradient, among);
    }

    /** Of every cut of a quantity, with the missing values on either side. */
    double bestOfQuantities(IntPredicate among) {
      double best = 0;
      for (int column = 0; column < COLUMNS - 1; column++) {
        for (int cut = 0; cut < BINS; cut++) {
          best = Math.max(best, gain(among, column, (1L << cut) - 1));
          best = Math.max(best, gain(among, column, (1L << cut) - 1 | 1L << (BINS - 1)));
        }
      }
      return best;
    }
  }

  @Property(seed = "1", tries = 20)
  void aHistogramHoldsTheSumsOfItsLeafsRowsBySlot(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = BINS) int slots) {
    Problem problem = Problem.of(seed);
    byte[] leafOf = problem.rows.bins()[1];
    int[] leaves = {5, 2};
    Histograms layout = problem.layout(leaves, slots);

    long[] sums = problem.sums(layout, leafOf);

    for (int node = 0; node < leaves.length; node++) {
      for (Slots column : layout.columns()) {
        for (int slot = 0; slot < column.count(); slot++) {
          int leaf = leaves[node];
          int wanted = slot;
          IntPredicate among =
              r ->
                  leafOf[r] == leaf
                      && column.slot(problem.rows.bins()[column.column()][r]) == wanted;
          long sum =
              sums[node * sums.length / leaves.length + layout.offsets()[column.place()] + slot];
          assertThat(IntegerSums.high(sum) / layout.scale())
              .isEqualTo(problem.sum(problem.gradient, among));
          assertThat(IntegerSums.low(sum) / layout.scale())
              .isEqualTo(problem.sum(problem.curvature, among));
        }
      }
    }
  }

  @Property(seed = "6", tries = 20)
  void noTwoClassesCancelInTheTargets(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 30) int outputs) {
    float[][] mixing =
        Histograms.of(List.of(), new int[0][], outputs, 1, 0, 0, new SplittableRandom(seed))
            .mixing();

    for (int k = 0; k < outputs; k++) {
      for (int other = 0; other < k; other++) {
        double squares = 0;
        for (float[] target : mixing) {
          squares += Math.pow(target[k] - target[other], 2);
        }
        assertThat(squares)
            .as("about the area of the unit sphere that each has")
            .isGreaterThan(0.4 * 4 * Math.PI / outputs);
      }
    }
  }

  @Property(seed = "2", tries = 30)
  void theSplitGainsWhatItSaysAndNoCutOrSetOfCategoriesGainsMuchMore(@ForAll long seed) {
    Problem problem = Problem.of(seed);
    double ofSets =
        IntStream.range(0, 1 << BINS)
            .mapToDouble(set -> problem.gain(r -> true, COLUMNS - 1, set))
            .max()
            .orElseThrow();

    SplitFinder.Split split = problem.splits(new int[] {0}, new byte[ROWS], 0).get(0).orElseThrow();

    assertThat(split.gain())
        .isCloseTo(
            problem.gain(r -> true, split.column().column(), split.goesLeft()[0]), within(1e-6))
        .isGreaterThan(problem.bestOfQuantities(r -> true) - 1e-6)
        .as("categories are sorted by shrunk means, which may swap two close ones")
        .isGreaterThan(0.97 * ofSets);
  }

  @Property(seed = "3", tries = 20)
  void aConstrainedColumnIsSplitOnlyInItsDirection(@ForAll long seed, @ForAll boolean rising) {
    Problem problem = Problem.of(seed);
    Arrays.fill(problem.rows.bins()[COLUMNS - 1], (byte) 0);
    int direction = rising ? 1 : -1;

    SplitFinder.Split split =
        problem.splits(new int[] {0}, new byte[ROWS], direction).get(0).orElseThrow();

    IntPredicate left =
        r -> (split.goesLeft()[0] >> problem.rows.bins()[split.column().column()][r] & 1) == 1;
    assertThat(direction * (problem.step(left.negate()) - problem.step(left))).isPositive();
  }

  @Property(seed = "4", tries = 15)
  void eachLevelBeginsWithTheBestSplitOfAnyLeafAndTheTreeRoutesRowsAsTheLevelsDid(
      @ForAll long seed) {
    Problem problem = Problem.of(seed);
    Arrays.fill(problem.rows.bins()[COLUMNS - 1], (byte) 0);
    TreeGrower grower = new TreeGrower(12, 6);
    byte[] leafOf = new byte[ROWS];

    while (!grower.isGrown()) {
      byte[] before = leafOf;
      double best =
          IntStream.range(0, grower.paths().size())
              .mapToDouble(leaf -> problem.bestOfQuantities(r -> before[r] == leaf))
              .max()
              .orElseThrow();
      TreeLevel level =
          grower.grow(problem.splits(grower.newLeaves(), before, 0), new double[COLUMNS], 0);
      leafOf = level.descend(problem.rows, before);

      TreeLevel.Move first = level.moves().get(0);
      assertThat(problem.gain(r -> before[r] == first.leaf(), first.column(), first.goesLeft()[0]))
          .isCloseTo(best, within(1e-6));
    }

    Layer tree = grower.tree();
    assertThat(grower.paths()).hasSizeBetween(8, 12);
    for (int r = 0; r < ROWS; r++) {
      int node = tree.root();
      while (node >= 0) {
        long left =
            tree.goesLeft()[Layer.WORDS * node] >> problem.rows.bins()[tree.columns()[node]][r] & 1;
        node = tree.children()[2 * node + 1 - (int) left];
      }
      assertThat(~node).isEqualTo(leafOf[r]);
    }
  }

  @Property(seed = "5", tries = 5)
  void sliversOfDifferentColumnsAreAllTakenOffInOnePass(@ForAll long seed) {
    Problem problem = Problem.of(seed);
    for (int r = 0; r < ROWS; r++) {
      int column = r / 10;
      problem.gradient[r] = column < 3 ? 3 - column : 0;
      for (int j = 0; j < 3; j++) {
        problem.rows.bins()[j][r] = (byte) (j == column ? 1 : 0);
      }
    }
    byte[] root = new byte[ROWS];

    byte[] leafOf =
        new TreeGrower(4, 1)
            .grow(problem.splits(new int[] {0}, root, 0), new double[COLUMNS], 0)
            .descend(problem.rows, root);

    for (int r = 0; r < ROWS; r++) {
      assertThat((int) leafOf[r]).isEqualTo(r < 30 ? 1 + r / 10 : 0);
    }
  }
}
