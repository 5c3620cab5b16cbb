package qtsvm.train.twin.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import qtsvm.model.FeatureRow;
import qtsvm.model.Surface;
import qtsvm.model.SurfaceKind;
import qtsvm.testing.Clouds;
import qtsvm.testing.Oracle;
import qtsvm.testing.Table;
import qtsvm.train.settings.Capacity;
import qtsvm.train.settings.ColumnFacts;
import qtsvm.train.settings.Settings;
import qtsvm.train.settings.Settings.Loss;
import qtsvm.train.settings.Settings.ScalingMode;
import qtsvm.train.settings.Settings.Solver;

class WideDataTest {
  private static final int WORDS = 6000;

  @ParameterizedTest
  @EnumSource(Loss.class)
  void everyLossLearnsWordsHashedIntoTheWidestRow(Loss loss) {
    Examples rows = texts(1500, 1);
    TwinFit fit =
        rows.fit(
            ColumnFacts.NONE,
            s -> {
              s.loss = loss;
              s.autoTune = loss != Loss.CAPPED_L1;
            });

    assertThat(texts(1000, 2).accuracy(fit)).isGreaterThan(0.85);
    assertThat(fit.model().encoding().columns())
        .containsExactly(
            rows.rows().stream()
                .flatMapToInt(row -> IntStream.range(0, row.size()).map(row::index))
                .distinct()
                .sorted()
                .toArray());
    assertThat(fit.model().surfaces().get(0).kind()).isEqualTo(SurfaceKind.LINEAR);
  }

  @Test
  @Tag("slow")
  void beyondTheSampleHeldOutScoresAreAsGoodAsThoseOfNewRows() {
    TwinFit fit = texts(3000, 1).fit(ColumnFacts.NONE, s -> s.sampleRows = 1200);
    double fresh = texts(3000, 2).accuracy(fit);

    assertThat(fresh).isGreaterThan(0.9);
    assertThat(fit.calibrating().accuracy(fit.calibration())).isBetween(fresh - 0.05, fresh + 0.02);
  }

  @Test
  void denseDataKeepsProductsOfItsLeadingAxes() {
    TwinFit fit = hiddenSaddle(1500, 1).fit(ColumnFacts.NONE, s -> {});

    assertThat(hiddenSaddle(1000, 2).accuracy(fit)).isGreaterThan(0.93);
    assertThat(fit.model().surfacesInUserUnits().get(0).features()).isEqualTo(150);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void withoutAGramMatrixTheSquaredLossStillReachesRidgeRegression(int sampleRows) {
    Table table = Clouds.labelled(200, 30, 0.3, 1, x -> x[0] + x[1] > 0 ? 1 : 0);
    int[] spread = IntStream.range(0, 30).map(j -> 1000 * j).toArray();
    Examples rows =
        new Examples(
            Arrays.stream(table.features())
                .map(x -> FeatureRow.sparse(1 << 16, spread, x))
                .toList(),
            table.labels());

    TwinFit fit =
        rows.fit(
            ColumnFacts.NONE,
            s -> {
              s.surface = SurfaceKind.LINEAR;
              s.loss = Loss.SQUARED;
              s.scaling = ScalingMode.NONE;
              s.c1 = 2.0;
              s.c2 = 0.5;
              s.tol = 0.0;
              s.sampleRows = sampleRows;
            });

    double[] expected =
        Oracle.ridge(
            SurfaceKind.LINEAR,
            table.features(),
            r -> table.labels()[r] == 1 ? 1 : 0.5,
            r -> table.labels()[r] - 1,
            2);
    Surface surface = fit.model().surfacesInUserUnits().get(1);
    double[] linear = surface.linear();
    assertThat(
            DoubleStream.concat(
                    Arrays.stream(spread).mapToDouble(j -> linear[j]),
                    DoubleStream.of(surface.constant()))
                .toArray())
        .containsExactly(expected, within(1e-6));
  }

  @Test
  void eachLimitNamesItsCure() {
    Settings defaults = Settings.of(s -> {});

    assertThatThrownBy(() -> Capacity.checkWidth((1 << 24) + 1, defaults))
        .hasMessageContainingAll("16777216", "numFeatures");
    assertThatThrownBy(
            () -> Capacity.checkWidth(101, Settings.of(s -> s.surface = SurfaceKind.QUADRATIC)))
        .hasMessageContainingAll("5253 terms", "surface=diagonal");
    assertThatThrownBy(() -> Capacity.checkWidth(5151, Settings.of(s -> s.solver = Solver.EXACT)))
        .hasMessageContainingAll("5150", "solver=auto");
    assertThatThrownBy(() -> Capacity.checkSystems(100, 5151, 4L << 30))
        .hasMessageContainingAll("100 classes", "spark.driver.memory", "surface=linear");
    assertThatThrownBy(() -> Capacity.checkCoefficients(1000, 1 << 20, Long.MAX_VALUE))
        .hasMessageContainingAll("1048576000 coefficients", "numFeatures");
    assertThatThrownBy(() -> Capacity.checkCoefficients(10, 1 << 20, 1L << 30))
        .hasMessageContaining("spark.driver.memory");
  }

  /** Thirty words a row, of which half are among the 2,000 that its class favours. */
  private static Examples texts(int rows, long seed) {
    return Examples.of(
        rows,
        3,
        seed,
        (random, label) -> {
          int[] words =
              IntStream.generate(
                      () ->
                          random.nextInt(2) == 0
                              ? 3 * random.nextInt(WORDS / 3) + label
                              : random.nextInt(WORDS))
                  .limit(30)
                  .map(word -> word * 2791)
                  .distinct()
                  .sorted()
                  .toArray();
          return FeatureRow.sparse(1 << 24, words, random.doubles(words.length, 1, 2).toArray());
        });
  }

  /**
   * Two hidden numbers whose product gives the class, each spread thinly over 150 noisy columns.
   */
  private static Examples hiddenSaddle(int rows, long seed) {
    return Examples.of(
        rows,
        2,
        seed,
        (random, label) -> {
          double a = random.nextGaussian();
          double b = Math.copySign(random.nextGaussian(), a * (label - 0.5));
          return FeatureRow.dense(
              IntStream.range(0, 150)
                  .mapToDouble(j -> a * Math.cos(j) + b * Math.sin(j) + 0.2 * random.nextGaussian())
                  .toArray());
        });
  }
}
