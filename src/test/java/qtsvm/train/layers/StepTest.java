package qtsvm.train.layers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.model.layers.Layers;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.cells.CellKernel;
import qtsvm.train.layers.cells.CellSystems;
import qtsvm.train.layers.loss.CappedSoftmax;
import qtsvm.train.layers.loss.Gradients;
import qtsvm.train.rows.Holdout;

/** The loss's derivatives and a cell's step, against their definitions. */
class StepTest {
  private static BinnedRows rows(int columns, int outputs, int size) {
    BinnedRows rows = BinnedRows.empty(columns, outputs, size);
    Arrays.fill(rows.weights(), 1);
    return rows;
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
  void theDerivativesAreTheLikelihoodsWithAShareOfTheResidual(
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
    row.weights()[0] = 3;
    float[][] logits = new float[outputs.length][1];
    Arrays.setAll(outputs, k -> logits[k][0] = (float) outputs[k]);

    Gradients found = Gradients.of(new CappedSoftmax(given), row, logits, Holdout.NONE);

    for (int k = 0; k < outputs.length; k++) {
      double information = 0;
      for (int label = 0; label < classes; label++) {
        information +=
            Math.exp(logLikelihood(outputs, label, noise))
                * Math.pow(slope(outputs, k, label, noise), 2);
      }
      int own = k + classes - outputs.length;
      double probability = Math.exp(logLikelihood(outputs, own, noise));
      double residual = (row.classes()[0] == own ? 1 : 0) - probability;
      double gradient = slope(outputs, k, row.classes()[0], noise) + 0.4 * noise * residual;
      double curvature = information + 0.4 * noise * probability * slope(outputs, k, own, noise);
      assertThat((double) found.gradient()[k][0]).isCloseTo(3 * gradient, within(1e-6));
      assertThat((double) found.curvature()[k][0])
          .as("at least what keeps the step within 5")
          .isCloseTo(3 * Math.max(curvature, Math.abs(gradient) / 5), within(1e-5));
    }
  }

  @Property(seed = "3", tries = 10)
  void aDrawKeepsTheSumOfTheGradientsOnAverageAndLeavesOutHeldOutRows(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    BinnedRows rows = rows(0, 1, 4000);
    float[][] logits = new float[1][rows.size()];
    for (int r = 0; r < rows.size(); r++) {
      logits[0][r] = (float) random.nextGaussian(-4, 2);
      rows.folds()[r] = (byte) (r % 8);
    }
    Gradients gradients = Gradients.of(new CappedSoftmax(0), rows, logits, 0);
    double expected =
        IntStream.range(0, rows.size())
            .filter(r -> r % 8 != 0)
            .mapToDouble(r -> -1 / (1 + Math.exp(-logits[0][r])))
            .sum();

    double sum = 0;
    for (int i = 0; i < 100; i++) {
      Gradients.Draw draw = gradients.draw(1, 0.7, random);
      assertThat(draw.rows().length).isLessThan(rows.size() / 3);
      assertThat(Arrays.stream(draw.rows()).filter(r -> r % 8 == 0).count()).isZero();
      for (int d = 0; d < draw.rows().length; d++) {
        sum += draw.factors()[d] * gradients.gradient()[0][draw.rows()[d]] / 100;
      }
    }

    assertThat(sum).isCloseTo(expected, within(-0.02 * expected));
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
    float[] gradient = new float[rows.size()];
    float[] curvature = new float[rows.size()];
    float[] target = new float[rows.size()];
    for (int r = 0; r < target.length; r++) {
      double sum = 0;
      for (int j = 0; j < inputs; j++) {
        rows.bins()[j][r] = (byte) random.nextInt(10);
        sum += (j + 1) * values[rows.bins()[j][r]] / inputs;
      }
      target[r] = (float) (sum * sum - sum + 2);
      curvature[r] = 0.1f + random.nextFloat();
      gradient[r] = curvature[r] * target[r];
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
    var gradients =
        new Gradients(
            new float[][] {gradient},
            new float[][] {curvature},
            curvature,
            curvature,
            rows.weights());
    var all = new Gradients.Draw(IntStream.range(0, rows.size()).toArray(), rows.weights());
    var systems =
        CellSystems.of(List.of(empty), 1, new long[] {rows.size()}, 1, Integer.MAX_VALUE, 0x1p38);
    long[] sums = new long[systems.length()];
    byte[] cellOf = new byte[rows.size()];

    systems.add(sums, rows, columns, gradients, () -> all, cellOf);
    List<Cell> cells = systems.solve(sums, new CellSystems.Damping(1, 0, 0, 0, 0));

    assertThat(new CellKernel(rows, columns).apply(cells, cellOf, new float[1][rows.size()])[0])
        .containsExactly(target, within(1e-3f));
    Layer layer = new Layer(new int[0], new long[0], new int[0], cells);
    double[] raw = new double[2];
    new Layers(new int[] {0, 1}, columns, List.of(layer)).addTo(raw, j -> rows.bins()[j][5]);
    assertThat(raw[1] - raw[0]).isCloseTo(target[5], within(1e-3));
  }
}
