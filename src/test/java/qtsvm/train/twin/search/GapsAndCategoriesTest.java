package qtsvm.train.twin.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import qtsvm.model.Encoding;
import qtsvm.model.FeatureRow;
import qtsvm.model.SurfaceKind;
import qtsvm.model.TwinModel;
import qtsvm.testing.Clouds;
import qtsvm.testing.Table;
import qtsvm.train.settings.ColumnFacts;
import qtsvm.train.settings.Settings;
import qtsvm.train.settings.Settings.Loss;
import qtsvm.train.settings.Settings.ScalingMode;

class GapsAndCategoriesTest {
  private static final Consumer<Settings.Draft> HINGE = s -> s.loss = Loss.CAPPED_HINGE;

  @Test
  void aGapCarriesSignalAndIsCounted() {
    Examples rows =
        Examples.of(
            400,
            2,
            1,
            (random, label) ->
                FeatureRow.dense(
                    new double[] {
                      random.nextGaussian(),
                      label == 1 ? Double.NaN : 50 + random.nextGaussian(),
                      Double.NaN
                    }));
    TwinFit fit = rows.fit(ColumnFacts.NONE, HINGE);

    assertThat(rows.accuracy(fit)).isEqualTo(1);
    assertThat(fit.report().missingCells()).isEqualTo(400 + Arrays.stream(rows.labels()).sum());
    assertThat(fit.report().wildRows()).isZero();
    assertThat(fit.model().encoding().centre()[1]).isCloseTo(50, within(0.3));
  }

  @Test
  void aWildValueScoresAsTheLargestOrdinaryOneThatTrainingSaw() {
    Table table = Clouds.saddle(500, 2, 1);
    table.features()[0][0] = 5000;
    double largest =
        Arrays.stream(table.features()).skip(1).mapToDouble(x -> x[0]).max().orElseThrow();
    TwinModel robust = Examples.of(table).fit(ColumnFacts.NONE, HINGE).model();
    TwinModel published =
        Examples.of(table)
            .fit(ColumnFacts.NONE, HINGE.andThen(s -> s.scaling = ScalingMode.MIN_MAX))
            .model();
    double[] wild = {999_999, 1};

    assertThat(robust.values(FeatureRow.dense(wild))[1])
        .isCloseTo(
            robust.surfacesInUserUnits().get(1).value(new double[] {largest, 1}), within(1e-9));
    assertThat(published.values(FeatureRow.dense(wild))[1])
        .isCloseTo(published.surfacesInUserUnits().get(1).value(wild), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void fourHundredShopsAreCategoriesWithOrWithoutOtherColumns(int others) {
    TwinFit fit = shops(6000, 400, others, 1).fit(nominal(400), s -> {});

    assertThat(shops(2000, 400, others, 2).accuracy(fit)).isGreaterThan(0.995);
  }

  @Test
  void shopsWithEquallyManyRowsAreLearnt() {
    int[] shops = IntStream.range(0, 400).map(row -> row % 50).toArray();
    Examples rows =
        new Examples(
            Arrays.stream(shops).mapToObj(shop -> FeatureRow.dense(new double[] {shop})).toList(),
            Arrays.stream(shops).map(shop -> shop % 2).toArray());

    assertThat(rows.accuracy(rows.fit(nominal(50), HINGE))).isEqualTo(1);
  }

  @Test
  void categoriesThatTheSampleMissesAreLearntFromAllRows() {
    TwinFit fit = shops(30_000, 2000, 1, 1).fit(nominal(2000), s -> s.sampleRows = 1000);

    assertThat(shops(2000, 2000, 1, 2).accuracy(fit)).isGreaterThan(0.99);
  }

  @Test
  void rareAndUnseenCategoriesArePooled() {
    Examples rows =
        Examples.of(
            600,
            2,
            1,
            (random, label) ->
                FeatureRow.dense(
                    new double[] {
                      label == 0 ? random.nextInt(3) : 3 + random.nextInt(90_000),
                      random.nextGaussian()
                    }));
    TwinFit fit = rows.fit(nominal(100_000), HINGE);
    Examples unseen =
        new Examples(
            List.of(
                FeatureRow.dense(new double[] {99_999, 0}),
                FeatureRow.dense(new double[] {Double.NaN, 0})),
            new int[] {1, 1});

    assertThat(fit.model().encoding().codes()).containsExactly(0, 1, 2, Encoding.VALUE);
    assertThat(unseen.accuracy(fit)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 100_000})
  void aColumnOfRandomIdsIsLeftOut(int ids) {
    Examples rows =
        Examples.of(
            2000,
            3,
            1,
            (random, label) ->
                FeatureRow.dense(
                    new double[] {random.nextInt(ids), label + random.nextGaussian()}));

    assertThat(rows.fit(nominal(ids), HINGE).model().encoding().columns()).containsExactly(1);
  }

  @Test
  void idsAloneGiveTheClassesShares() {
    Examples rows =
        Examples.of(
            500, 2, 1, (random, label) -> FeatureRow.dense(new double[] {random.nextInt(100_000)}));
    TwinFit fit = rows.fit(nominal(100_000), s -> {});

    assertThat(
            fit.calibration()
                .probabilities(fit.calibration().raw(fit.model().scores(rows.rows().get(0))))[1])
        .isCloseTo(0.5, within(0.07));
  }

  @Test
  void aNamedSurfaceReadsCategoriesAsQuantities() {
    assertThat(
            shops(300, 10, 1, 1)
                .fit(nominal(10), HINGE.andThen(s -> s.surface = SurfaceKind.QUADRATIC))
                .model()
                .isPlain())
        .isTrue();
  }

  /** The odd shops are class 1. */
  private static Examples shops(int rows, int shops, int others, long seed) {
    return Examples.of(
        rows,
        2,
        seed,
        (random, label) -> {
          double[] x = random.doubles(1 + others).toArray();
          x[0] = 2 * random.nextInt(shops / 2) + label;
          return FeatureRow.dense(x);
        });
  }

  private static ColumnFacts nominal(int categories) {
    return new ColumnFacts(0, new int[] {0}, new int[] {categories});
  }
}
