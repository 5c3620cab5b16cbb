package qtsvm.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OrtException;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import qtsvm.export.OnnxFormat.Inputs;
import qtsvm.scorer.Scorer;

class OnnxFormatTest {
  private static OnnxFormat.Result export(String json, Inputs inputs) {
    return OnnxFormat.write(Fixture.read(json), inputs);
  }

  @Test
  void aPairOfCategoriesScoresAsWorkedOutByPencil() throws Exception {
    byte[] model = export(Fixture.json(3), Inputs.FEATURES).bytes();

    Onnx onnx = Onnx.run(model, Map.of("features", Fixture.ROWS_3));

    for (int row = 0; row < Fixture.ROWS_3.length; row++) {
      double low = 0.9 / (1 + Math.exp(-2 * Fixture.LOGITS_3[row])) + 0.05;
      assertThat(onnx.probabilities()[row][1]).isCloseTo(low, within(1e-14));
    }
  }

  @Test
  void missingCellsAndUnseenCategoriesAreFilled() throws OrtException {
    double[] ages = {50, Double.NaN, -9999, 50, 50, 50, 50, 50};
    String[] smokers = {"Yes", "Yes", "Yes", "", "sometimes", "No", "no", "NO"};

    Onnx onnx =
        Onnx.run(
            export(Fixture.json(), Inputs.COLUMNS).bytes(), Map.of("Âge", ages, "smoker", smokers));

    // At (1, 0) the distances are 1/5 and 3/√89, so "High" is nearer.
    assertThat(onnx.predictions())
        .containsExactly("Low", "Low", "Low", "Low", "Low", "High", "High", "High");
    for (int row = 0; row < 5; row++) {
      assertThat(onnx.probabilities()[row][1]).isCloseTo(Fixture.LOW, within(1e-14));
    }
    assertThat(onnx.outputs()).containsExactly("prediction", "probability");
    assertThat(onnx.metadata())
        .containsEntry("labels", "[\"High\",\"Low\"]")
        .containsEntry("features", "[\"Âge\",\"smoker=Yes\"]");
  }

  @Test
  void version2ScoresAsWorkedOutByPencilHereAndInTheScorer() throws Exception {
    double[] ages = Arrays.stream(Fixture.ROWS).mapToDouble(row -> row[0]).toArray();
    String[] cities = {"Cork", "Bern", "CORK", "Oslo"};
    Scorer scorer = Scorer.load(new ByteArrayInputStream(Fixture.json(2).getBytes(UTF_8)));

    Onnx onnx =
        Onnx.run(
            export(Fixture.json(2), Inputs.COLUMNS).bytes(), Map.of("age", ages, "city", cities));

    for (int row = 0; row < ages.length; row++) {
      double low = 0.9 / (1 + Math.exp(-2 * Fixture.LOGITS[row])) + 0.05;
      assertThat(onnx.probabilities()[row][1]).isCloseTo(low, within(1e-14));
      assertThat(scorer.score(Map.of("age", ages[row], "city", cities[row])).probabilities()[1])
          .isCloseTo(low, within(1e-14));
    }
    assertThat(
            Onnx.run(
                    export(Fixture.json(2), Inputs.FEATURES).bytes(),
                    Map.of("features", Onnx.noRows(2)))
                .predictions())
        .isEmpty();
  }

  @Test
  void whatIsLeftOutIsNamedWithItsColumns() {
    assertThat(export(Fixture.json(), Inputs.COLUMNS).notices())
        .satisfiesExactly(
            notice -> assertThat(notice).contains("numbers from text", "\"Âge\""),
            notice -> assertThat(notice).contains("spelling of categories", "\"smoker\""),
            notice -> assertThat(notice).contains("cannot refuse"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"distance", "value", "margin"})
  void aRowThatSparkRefusesGetsNaNAndSpoilsNoOther(String rule) throws OrtException {
    double[][] rows = {
      {50, Double.NEGATIVE_INFINITY}, {Double.POSITIVE_INFINITY, 1}, {1e300, 1}, {50, 1}
    };
    byte[] model = export(Fixture.json().replace("distance", rule), Inputs.FEATURES).bytes();

    double[][] probabilities = Onnx.run(model, Map.of("features", rows)).probabilities();

    for (int row = 0; row < 3; row++) {
      assertThat(probabilities[row][0]).isNaN();
      assertThat(probabilities[row][1]).isNaN();
    }
    assertThat(probabilities[3][0] + probabilities[3][1]).isCloseTo(1, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(strings = {"distance", "value", "margin"})
  void aBatchOfNoRowsGivesAnEmptyResult(String rule) throws OrtException {
    byte[] model = export(Fixture.json().replace("distance", rule), Inputs.FEATURES).bytes();

    assertThat(Onnx.run(model, Map.of("features", Onnx.noRows(2))).predictions()).isEmpty();
  }

  @Test
  void aThresholdOfZeroDoesNotChooseAClassOfProbabilityZero() throws OrtException {
    String json =
        Fixture.json().replace("[0.0, 0.0],", "[-1e30, 0.0],").replace("[0.5, 0.5]", "[0.0, 0.5]");

    Onnx onnx =
        Onnx.run(
            export(json, Inputs.FEATURES).bytes(), Map.of("features", new double[][] {{50, 0}}));

    assertThat(onnx.predictions()).containsExactly("Low");
  }

  @Test
  void aRowOnBothSurfacesIsATieForTheFirstLabel() throws OrtException {
    String json = Fixture.json().replace("-1.0]", "0.0]").replace("-8.0]", "0.0]");

    Onnx onnx =
        Onnx.run(
            export(json, Inputs.FEATURES).bytes(), Map.of("features", new double[][] {{40, 0}}));

    assertThat(onnx.probabilities()[0]).containsExactly(new double[] {0.5, 0.5}, within(1e-14));
    assertThat(onnx.predictions()).containsExactly("High");
  }

  @Test
  void aColumnMayHaveTheNameOfAnOutputOrOfANode() throws OrtException {
    String json = Fixture.json().replace("Âge", "probability").replace("smoker", "Unsqueeze0");
    OnnxFormat.Result result = export(json, Inputs.COLUMNS);

    Onnx onnx =
        Onnx.run(
            result.bytes(),
            Map.of("probability", new double[] {50}, "Unsqueeze0", new String[] {"Yes"}));

    assertThat(onnx.outputs()).containsExactly("prediction", "probability_");
    assertThat(onnx.probabilities()[0][1]).isCloseTo(Fixture.LOW, within(1e-14));
    assertThat(result.notices()).anyMatch(notice -> notice.contains("\"probability_\""));
  }
}
