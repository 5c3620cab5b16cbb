package qtsvm.scorer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import qtsvm.export.Fixture;

class ScorerTest {
  private static Scorer load(String json) throws IOException {
    return Scorer.load(new ByteArrayInputStream(json.getBytes(UTF_8)));
  }

  @Test
  void aPreparedRowScoresAsWorkedOutByPencil() throws IOException {
    Scorer scorer = load(Fixture.json());

    Prediction prediction = scorer.score(new double[] {50, 1});

    assertThat(prediction.label()).isEqualTo("Low");
    assertThat(prediction.probabilities())
        .containsExactly(new double[] {1 - Fixture.LOW, Fixture.LOW}, within(1e-15));
    assertThat(scorer.labels()).containsExactly("High", "Low");
    assertThat(scorer.columns()).containsExactly("Âge", "smoker");
    assertThat(scorer.features()).containsExactly("Âge", "smoker=Yes");
  }

  @Test
  void namedCellsArePreparedAsInTraining() throws IOException {
    Scorer scorer = load(Fixture.json());
    Map<String, Object> nulls = new HashMap<>();
    nulls.put("Âge", null);
    nulls.put("smoker", null);
    List<Map<String, ?>> sameRow =
        List.of(
            Map.of("Âge", 50, "smoker", "Yes", "id", 7),
            Map.of("âGE ", "50,0", "SMOKER", " yes"),
            Map.of("Âge", -9999, "smoker", "sometimes"),
            Map.of("Âge", "?", "smoker", ""),
            nulls);

    for (Map<String, ?> row : sameRow) {
      assertThat(scorer.score(row).probability()).isCloseTo(Fixture.LOW, within(1e-15));
    }
    assertThat(scorer.score(Map.of("Âge", 50, "smoker", " nO ")).label()).isEqualTo("High");
  }

  /** 15:00 on Friday in UTC is the start of Saturday in Tokyo. */
  @Test
  void version3ReadsTimesStructsTextAndPairsAsWorkedOutByPencil() throws IOException {
    Scorer scorer = load(Fixture.json(3));
    Instant friday = Instant.parse("2024-01-05T15:00:00Z");
    List<Map<String, ?>> rows =
        List.of(
            Map.of(
                "seen",
                "06/01/2024",
                "wait",
                "2 minutes",
                "device",
                Map.of("kind", "Tablet"),
                "remark",
                "Refund!"),
            Map.of(
                "seen",
                friday,
                "wait",
                Duration.ofMinutes(1),
                "device.kind",
                "phone",
                "remark",
                ""),
            Map.of("seen", "never", "wait", "unreadable", "device.kind", "watch", "remark", ""));

    for (int row = 0; row < rows.size(); row++) {
      double low = 0.9 / (1 + Math.exp(-2 * Fixture.LOGITS_3[row])) + 0.05;
      assertThat(scorer.score(rows.get(row)).probabilities()[1]).isCloseTo(low, within(1e-14));
    }
  }

  @Test
  void aThresholdCanChooseTheLessLikelyLabel() throws IOException {
    Scorer scorer = load(Fixture.json().replace("[0.5, 0.5]", "[0.1, 0.9]"));

    Prediction prediction = scorer.score(new double[] {50, 1});

    assertThat(prediction.label()).isEqualTo("High");
    assertThat(prediction.probability()).isCloseTo(1 - Fixture.LOW, within(1e-15));
  }

  @Test
  void aBadRowIsRefusedByName() throws IOException {
    Scorer scorer = load(Fixture.json());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> scorer.score(Map.of("Âge", 50)))
        .withMessageContaining("\"smoker\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scorer.score(Map.of("Âge", "old", "smoker", "No")))
        .withMessageContainingAll("\"old\"", "\"Âge\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scorer.score(new double[3]))
        .withMessageContaining("2 features");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> scorer.score(new double[] {Double.POSITIVE_INFINITY, 0}))
        .withMessageContaining("Infinity");
  }

  @Test
  void aWrongFileIsNamed(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("rows.csv"), "a,b\n1,2\n");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Scorer.load(file))
        .withMessageContainingAll("rows.csv", "qtsvm export");
  }
}
