package qtsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import qtsvm.spark.ColumnPreparer;
import qtsvm.testing.Spark;

/** What {@code train} saves works in plain Spark, on the user's own columns. */
class SavedPipelineTest {
  @TempDir Path folder;

  @Test
  void takesTextOrNumbersWithoutALabelAndAnswersInTheUsersWords() throws IOException {
    Path data =
        Files.writeString(folder.resolve("d.csv"), Loans.csv().replace("income", "in.come"));
    PipelineModel model = train(data);
    for (boolean typed : new boolean[] {false, true}) {
      Dataset<Row> rows =
          Spark.session()
              .read()
              .option("header", true)
              .option("inferSchema", typed)
              .csv(data.toString())
              .drop("label");
      Dataset<Row> scored = model.copy(ParamMap.empty()).transform(rows);
      assertThat(values(scored, "prediction")).isEqualTo(Loans.labels());
      assertThat(scored.columns())
          .containsExactlyInAnyOrder(model.transformSchema(rows.schema()).fieldNames());
    }
    assertThatThrownBy(() -> model.transform(Spark.session().sql("select 1 as score")))
        .hasMessageContaining("needs the columns \"in.come\", \"city\"");
  }

  @Test
  void numericLabelsComeBackAsNumbersAndTheDecimalMarkCanChange() throws IOException {
    String csv = Loans.csv().replace(',', ';').replace('.', ',');
    PipelineModel model =
        train(
            Files.writeString(
                folder.resolve("d.csv"), csv.replace("good", "4").replace("bad", "2")));
    String query = "select * from values %s as t(income, score, city, label)";
    Dataset<Row> commas =
        Spark.session().sql(query.formatted("('4000,5', 2, null, 4), ('1500,5', -2, 'Oslo', 3)"));
    assertThat(values(model.transform(commas), "prediction")).containsExactly(4.0, 2.0);
    assertThat(values(model.transform(commas), "qtsvm_label")).containsExactly(1.0, null);

    ((ColumnPreparer) model.stages()[0]).setDecimalMark("point");
    Dataset<Row> points = Spark.session().sql(query.formatted("('4000.5', 2, 'Paris', 4)"));
    assertThat(values(model.transform(points), "prediction")).containsExactly(4.0);
  }

  @Test
  void aPipelineOfTheFirstFormatStillPredicts() throws IOException {
    Path fixture = Path.of("src/test/resources/qtsvm/cli/pipeline-v1");
    Path output = folder.resolve("out.csv");
    Cli.ok("predict", Loans.write(folder), "--model", fixture, "--output", output);
    assertThat(Cli.column(output, "prediction")).isEqualTo(Loans.labels());
  }

  /** The probabilities are those that each pipeline gave when it was saved. */
  @ParameterizedTest
  @CsvSource({
    "1, 0.6746241826869027 0.0696624502081335 0.08382928248588614 0.5805635117942637",
    "2, 0.5896603723015887 0.044048973505059 0.5717378965628354 0.5530862391295228"
  })
  void aSavedPipelineReadsGapsAsItAlwaysDid(int version, String chances) throws IOException {
    Path data =
        Files.writeString(
            folder.resolve("gaps.csv"),
            "income,score,city\n2800,0.1,Paris\n,0.1,Oslo\n2700,NA,\n2750,-0.2,NA\n");
    Path output = folder.resolve("out.csv");
    Cli.ok(
        "predict",
        data,
        "--model",
        "src/test/resources/qtsvm/cli/pipeline-v" + version,
        "--output",
        output);
    assertThat(
            Cli.column(output, "probability_good").stream().mapToDouble(Double::valueOf).toArray())
        .containsExactly(
            Stream.of(chances.split(" ")).mapToDouble(Double::valueOf).toArray(), within(1e-14));
  }

  /** It has dates, a duration, a pair of categories and thresholds. The results are as saved. */
  @Test
  void aPipelineOfTheThirdFormatScoresAndWatchesItsColumnsAsItAlwaysDid() throws IOException {
    String rows =
        """
        ordered,wait,shop,item,amount
        06/01/2024,0:15:00,s3,i7,2
        2024-01-09,75 minutes,s11,i0,
        03/02/2024,,new,i19,4
        ,0:00:00,s5,i5,4000
        """;
    Path data = Files.writeString(folder.resolve("orders.csv"), rows);
    Path output = folder.resolve("out.csv");
    String fixture = "src/test/resources/qtsvm/cli/pipeline-v3";

    Cli result = Cli.ok("predict", data, "--model", fixture, "--output", output);

    assertThat(result.err()).contains("\"amount\" is outside training's range of 0 to 4");
    assertThat(Cli.column(output, "prediction"))
        .containsExactly("prompt", "late", "late", "prompt");
    assertThat(
            Cli.column(output, "probability_late").stream().mapToDouble(Double::valueOf).toArray())
        .containsExactly(
            new double[] {
              0.3642402759362823, 0.8783649752674527, 0.8317770499481114, 0.17366033444935344
            },
            within(1e-14));
  }

  /** The new rows lie between the old classes, and there the city decides. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aPipelineOfAnEarlierFormatCanBeTheStartOfAFit(int version) throws IOException {
    String earlier = "src/test/resources/qtsvm/cli/pipeline-v" + version;
    Path later = folder.resolve("later");
    Path page = folder.resolve("page.html");
    Path fresh = borderline(2);

    Cli result =
        Cli.ok("train", borderline(1), "--from", earlier, "--model", later, "--param=maxLayers=60");
    Cli.ok("report", fresh, "--model", later, "--output", page);

    assertThat(result.out()).contains("earlier model");
    assertThat(accuracy(fresh, earlier)).isLessThan(0.7);
    assertThat(accuracy(fresh, later)).isGreaterThan(0.95);
    assertThat(Jsoup.parse(page).select("#settings").text())
        .contains("earlier model")
        .doesNotContain("c1");
  }

  private Path borderline(int seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("income,score,city,label\n");
    for (int row = 0; row < 600; row++) {
      String city = row % 2 == 0 ? "Paris" : "Zürich";
      text.append(
          "%s,%s,%s,%s\n"
              .formatted(
                  2600 + random.nextInt(300),
                  0.2 * random.nextGaussian(),
                  city,
                  city.equals("Paris") ? "good" : "bad"));
    }
    return Files.writeString(folder.resolve(seed + ".csv"), text);
  }

  private static double accuracy(Path data, Object model) {
    return Cli.ok("evaluate", data, "--model", model, "--json").json().get("accuracy").asDouble();
  }

  private PipelineModel train(Path data) {
    Path model = folder.resolve("model");
    Cli.train(data, model);
    return PipelineModel.load(model.toString());
  }

  private static List<Object> values(Dataset<Row> rows, String column) {
    return rows.select(column).collectAsList().stream().map(row -> row.get(0)).toList();
  }
}
