package qtsvm.train.layers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.model.layers.Layers;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.trees.Routes;

/** The loss's derivatives and a cell's step, against their definitions. */
class StepTest {
  private static BinnedRows rows(int columns, int outputs, int size) {
    double[] weights = new double[size];
    Arrays.fill(weights, 1);
    return new BinnedRows(
        new byte[columns][size],
        new short[size],
        weights,
        new boolean[size],
        new long[size],
        new double[outputs][size]);
  }

  private static double logLikelihood(double[] outputs, int label, double noise) {
    double[] logits = outputs.length == 1 ? new double[] {0, outputs[0]} : outputs;
    double truth = Math.exp(logits[label]) / Arrays.stream(logits).map(Math::exp).sum();
    return Math.log((1 - noise) * truth + noise / logits.length);
  }

  private static double slope(double[] outputs, int k, int label, double noise) {
    double[] up = outputs.clone();
    double[] down = outputs.clone();
    up[k] += 1e-5;
    down[k] -= 1e-5;
    return (logLikelihood(up, label, noise) - logLikelihood(down, label, noise)) / 2e-5;
  }

  @Property(seed = "1", tries = 100)
  void thePullIsTheLikelihoodsSlopeAndTheCurvatureIsItsMeanSquare(
      @ForAll @IntRange(min = 2, max = 6) int classes,
      @ForAll long seed,
      @ForAll boolean verified) {
    Random random = new Random(seed);
    double[] outputs = random.doubles(Layers.outputs(classes), -4, 4).toArray();
    double given = 0.6 * random.nextDouble();
    double noise = verified ? 0 : given;
    BinnedRows row = rows(0, outputs.length, 1);
    row.classes()[0] = (short) random.nextInt(classes);
    row.verified()[0] = verified;
    CappedSoftmax loss = new CappedSoftmax(row);

    double[][] logits =
        Arrays.stream(outputs).mapToObj(x -> new double[] {x}).toArray(double[][]::new);
    loss.update(row, new double[] {3}, logits, given);

    for (int k = 0; k < outputs.length; k++) {
      double information = 0;
      for (int label = 0; label < classes; label++) {
        information +=
            Math.exp(logLikelihood(outputs, label, noise))
                * Math.pow(slope(outputs, k, label, noise), 2);
      }
      assertThat(loss.pull[k][0])
          .isCloseTo(3 * slope(outputs, k, row.classes()[0], noise), within(1e-7));
      assertThat(loss.curvature[k][0] - 3 * information).isBetween(0.0, 0.0031);
    }
  }

  @Property(seed = "2", tries = 20)
  void anUndampedStepRecoversAQuadricThatTrainingAndScoringBothReproduce(
      @ForAll @IntRange(min = 1, max = 8) int inputs, @ForAll long seed) {
    Random random = new Random(seed);
    BinnedRows rows = rows(inputs, 1, 700);
    double[] values = IntStream.range(0, 11).mapToDouble(bin -> (bin - 4.5) / 3).toArray();
    double[] cuts = IntStream.range(0, 9).mapToDouble(bin -> bin + 0.5).toArray();
    List<Binning> columns =
        IntStream.range(0, inputs)
            .<Binning>mapToObj(j -> new Binning.Numeric(j, cuts, values))
            .toList();
    CappedSoftmax loss = new CappedSoftmax(rows);
    double[] target = new double[rows.size()];
    for (int r = 0; r < target.length; r++) {
      double sum = 0;
      for (int j = 0; j < inputs; j++) {
        rows.bins()[j][r] = (byte) random.nextInt(10);
        sum += (j + 1) * values[rows.bins()[j][r]] / inputs;
      }
      target[r] = sum * sum - sum + 2;
      loss.shared[r] = 0.1 + random.nextDouble();
      loss.pull[0][r] = loss.shared[r] * target[r];
    }
    float[] ones = new float[inputs];
    Arrays.fill(ones, 1);
    Cell empty =
        new Cell(
            IntStream.range(0, inputs).toArray(),
            new float[inputs],
            ones,
            new float[0],
            new int[] {0},
            new float[0],
            1);
    Layer tree = new Layer(new int[0], new long[0], new int[0], List.of());
    Routes routes = Routes.of(tree, rows);
    CellKernel kernel = new CellKernel(rows, columns);

    Cell cell =
        kernel
            .sum(
                empty,
                routes,
                0,
                loss,
                CellKernel.totals(loss.curvature, routes, 0),
                CellKernel.EXACT_GRAM)
            .solve(empty, new CellSums.Damping(1, 0, 0, 0, 0));

    Layer layer = tree.withCells(List.of(cell));
    double[][] logits = new double[1][rows.size()];
    kernel.apply(layer, routes, logits);
    assertThat(logits[0]).containsExactly(target, within(1e-4));
    double[][] fromKeptInputs = new double[1][rows.size()];
    kernel.applyToLast(cell, routes, 0, fromKeptInputs);
    assertThat(fromKeptInputs[0]).containsExactly(target, within(1e-4));
    double[] raw = new double[2];
    new Layers(new int[] {0, 1}, columns, List.of(layer)).addTo(raw, j -> rows.bins()[j][5]);
    assertThat(raw[1] - raw[0]).isCloseTo(target[5], within(1e-4));
  }
}
