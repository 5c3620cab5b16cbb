package qtsvm.train.layers.categories;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import qtsvm.model.Classifier;
import qtsvm.model.layers.Binning;
import qtsvm.testing.Fits;
import qtsvm.testing.Table;
import qtsvm.train.Fit;
import qtsvm.train.Guidance;
import qtsvm.train.rows.BlockBuilder;
import qtsvm.train.settings.ColumnFacts;
import qtsvm.train.settings.Settings;

class CategoryStatisticsTest {
  private static final Settings BRIEF = Settings.of(draft -> draft.maxLayers = 40);

  private static ColumnFacts nominal(int... categories) {
    return new ColumnFacts(0, IntStream.range(0, categories.length).toArray(), categories);
  }

  private static int hashed(double value, int classes) {
    return Math.floorMod(BlockBuilder.mix((long) value), classes);
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 0.15", "4, 0"})
  void thousandsOfCategoriesOfAFewRowsEachAreLearnt(int classes, double flipped) {
    Function<Random, double[]> draw =
        random -> new double[] {random.nextInt(4000), random.nextDouble()};
    ToIntFunction<double[]> rule = x -> hashed(x[0], classes);

    Fit fit =
        Fits.fit(
            Table.generate(32_000, 1, draw, rule).flipped(flipped, 1),
            nominal(4000),
            BRIEF,
            Guidance.NONE);

    assertThat(Fits.accuracy(fit.classifier(), Table.generate(2000, 2, draw, rule)))
        .isGreaterThan(0.94);
  }

  @Test
  void aPairOfColumnsIsLearntWhereEachSaysLittle() {
    Function<Random, double[]> draw =
        random -> new double[] {random.nextInt(50), random.nextInt(50), random.nextDouble()};
    ToIntFunction<double[]> rule = x -> hashed(50 * x[0] + x[1], 2);

    Classifier model =
        Fits.fit(Table.generate(30_000, 1, draw, rule), nominal(50, 50), BRIEF, Guidance.NONE)
            .classifier();

    assertThat(model.layers().columns()).hasAtLeastOneElementOfType(Binning.Pair.class);
    assertThat(Fits.accuracy(model, Table.generate(2000, 2, draw, rule))).isGreaterThan(0.98);
  }

  @Test
  void randomIdsNeitherRaiseTheHeldOutScoreNorLowerTheRealOne() {
    Function<Random, double[]> draw =
        random -> new double[] {random.nextInt(8000), random.nextDouble(), random.nextDouble()};
    ToIntFunction<double[]> rule = x -> Math.sin(9 * x[1]) > x[2] - 0.5 ? 1 : 0;
    Table table = Table.generate(24_000, 1, draw, rule).flipped(0.2, 1);
    Table test = Table.generate(10_000, 2, draw, rule).flipped(0.2, 2);

    Fit fit = Fits.fit(table, nominal(8000), BRIEF, Guidance.NONE);

    double entropy = -0.2 * Math.log(0.2) - 0.8 * Math.log(0.8);
    assertThat(fit.heldOutLoss()[fit.classifier().layers().size()]).isGreaterThan(entropy - 0.02);
    assertThat(Fits.logLoss(fit.classifier(), test)).isLessThan(entropy + 0.03);
  }
}
