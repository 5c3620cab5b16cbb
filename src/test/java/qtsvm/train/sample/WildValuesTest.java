package qtsvm.train.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import qtsvm.testing.Clouds;
import qtsvm.testing.Fits;
import qtsvm.testing.Table;
import qtsvm.train.Fit;
import qtsvm.train.settings.Settings.Loss;

class WildValuesTest {
  private static final Table TEST = Clouds.saddle(2000, 4, 2);

  @ParameterizedTest
  @ValueSource(ints = {500, 0})
  void sentinelsAreSetAsideAndCounted(int sampleRows) {
    Fit fit = fit(spoiled(value -> -9999), sampleRows);

    assertThat(fit.report().wildRows()).isEqualTo(60);
    assertThat(Fits.accuracy(fit.classifier(), TEST)).isGreaterThan(0.98);
  }

  @Test
  void aUnitMistakeDoesNotBendTheModel() {
    assertThat(Fits.accuracy(fit(spoiled(value -> 1000 * value), 0).classifier(), TEST))
        .isGreaterThan(0.98);
  }

  @Test
  void aRareFlagCountsEvenBesideSentinels() {
    Table table = Clouds.saddle(3000, 3, 3);
    for (int row = 0; row < table.size(); row++) {
      table.features()[row][2] = row % 100 == 0 ? 1 : row % 50 == 1 ? -9999 : 0;
      table.labels()[row] = row % 100 == 0 ? 1 : table.labels()[row];
    }

    Fit fit = fit(table, 0);

    assertThat(fit.report().wildRows()).isEqualTo(60);
    assertThat(Fits.accuracy(fit.classifier(), table.where(row -> row % 100 == 0)))
        .isGreaterThan(0.9);
  }

  @Test
  void aHeavyTailedColumnCounts() {
    Table table = Clouds.labelled(5000, 2, 1, 4, x -> x[0] > 1 ? 1 : 0);
    for (double[] x : table.features()) {
      x[0] = Math.exp(1.5 * x[0]);
    }

    Fit fit = fit(table, 0);

    assertThat(fit.report().wildRows()).isLessThan(25);
    assertThat(Fits.accuracy(fit.classifier(), table)).isGreaterThan(0.98);
  }

  @Test
  void aRareClassThatIsKnownByItsExtremeValuesIsNotWild() {
    Table table = Clouds.labelled(3000, 2, 1, 5, x -> 0);
    for (int row = 0; row < table.size(); row += 100) {
      table.features()[row][0] += 500;
      table.labels()[row] = 1;
    }

    Fit fit = fit(table, 0);

    assertThat(fit.report().wildRows()).isZero();
    assertThat(Fits.accuracy(fit.classifier(), table)).isEqualTo(1);
  }

  /** A saddle with one cell changed in 2% of the rows. */
  private static Table spoiled(DoubleUnaryOperator change) {
    Table table = Clouds.saddle(3000, 4, 1);
    Random random = new Random(1);
    for (int row = 0; row < table.size(); row += 50) {
      int column = random.nextInt(4);
      table.features()[row][column] = change.applyAsDouble(table.features()[row][column]);
    }
    return table;
  }

  private static Fit fit(Table table, int sampleRows) {
    return Fits.fit(
        table,
        Clouds.bare(
            s -> {
              s.loss = Loss.CAPPED_HINGE;
              s.c1 = 0.01;
              s.sampleRows = sampleRows;
            }));
  }
}
