package qtsvm.cli.steps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EstimatesTest {
  @Property(seed = "1", tries = 20)
  void theRankingsFiguresAreThoseOfTheirDefinitions(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] chances = {
      random.doubles(200, 0, 0.8).toArray(), random.doubles(50, 0.1, 1).toArray()
    };
    Ranking ranking = new Ranking(2);
    double inOrder = 0;
    double precisions = 0;
    for (double second : chances[1]) {
      ranking.add(true, second);
      inOrder += 200 - reaching(chances[0], second);
      double found = reaching(chances[1], second);
      precisions += found / (found + reaching(chances[0], second));
    }
    Arrays.stream(chances[0]).forEach(first -> ranking.add(false, first));
    assertThat(ranking.area()).isCloseTo(inOrder / 200 / 50, within(1e-3));
    assertThat(ranking.averagePrecision()).isCloseTo(precisions / 50, within(3e-3));
    assertThat(ranking.thresholds())
        .hasSizeGreaterThan(10)
        .allSatisfy(
            at -> {
              double found = reaching(chances[1], at.probability());
              assertThat(at.recall()).isEqualTo(found / 50);
              assertThat(at.precision())
                  .isEqualTo(found / (found + reaching(chances[0], at.probability())));
            });
  }

  private static double reaching(double[] chances, double threshold) {
    return (double) Arrays.stream(chances).filter(chance -> chance >= threshold).count();
  }

  @Test
  void checkingMostlySuspectsDoesNotBiasTheTrueAccuracy() {
    // Right are 90% of the 900 rows that agree with their label, and 40% of the other 100.
    long[][] counts = TrueAccuracy.empty();
    for (int i = 0; i < 900; i++) {
      TrueAccuracy.add(counts, 0, 0, i >= 20 ? -1 : i < 18 ? 0 : 1);
    }
    for (int i = 0; i < 100; i++) {
      TrueAccuracy.add(counts, 0, 1, i >= 80 ? -1 : i < 32 ? 0 : 1);
    }
    assertThat(new TrueAccuracy(counts).estimate()).isCloseTo((810 + 40) / 1000.0, within(1e-12));
    assertThat(new TrueAccuracy(counts).standardError(1))
        .isCloseTo(0.9 * Math.sqrt(0.9 * 0.1 / 20), within(0.01));
  }
}
