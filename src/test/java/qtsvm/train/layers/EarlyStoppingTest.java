package qtsvm.train.layers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import qtsvm.train.layers.pass.HeldOutSums;

class EarlyStoppingTest {
  /** The rounds kept where the logarithm of the loss is 10 / (10 + round). */
  private static int rounds(double rows) {
    return rounds(rows, round -> Math.exp(10.0 / (10 + round)));
  }

  private static int rounds(double rows, IntToDoubleFunction loss) {
    var stopping = new EarlyStopping(new double[1], 0, rows);
    int round = 0;
    do {
      double[] sums = new double[100];
      sums[0] = 1;
      sums[1] = loss.applyAsDouble(round);
      stopping.record(round++, new HeldOutSums.Reading(sums, sums, 10, new double[0]));
    } while (stopping.goesOn(1));
    return stopping.rounds(0);
  }

  @Test
  void aRoundOnManyRowsMustGainMoreThanOneOnFew() {
    assertThat(rounds(100)).as("where the slope is 2e-5").isCloseTo(697, within(3));
    assertThat(rounds(1e6))
        .as("where it is that and a 2,000th of the gain")
        .isCloseTo(134, within(3))
        .isEqualTo(rounds(1e9));
  }

  @Test
  void aLuckyEarlyLowDoesNotEndALossThatIsStillFalling() {
    assertThat(rounds(1e5, round -> round == 2 ? 20 : Math.max(10, 50 - round))).isEqualTo(40);
    assertThat(rounds(1e5, round -> round == 2 ? 20 : 50 - round / 100.0)).isEqualTo(2);
  }
}
