package qtsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import qtsvm.table.Table;
import qtsvm.table.io.Reading;
import qtsvm.testing.Spark;

/** Results are readable whatever their name, and whatever the cluster's defaults. */
class OutputsTest {
  @TempDir static Path shared;
  @TempDir Path folder;
  private static Path data;
  private static Path model;

  /** The data is two files, so that results have two parts. */
  @BeforeAll
  static void train() throws IOException {
    data = Files.createDirectory(shared.resolve("data"));
    List<String> lines = Loans.csv().lines().toList();
    Files.write(data.resolve("1.csv"), lines.subList(0, 21));
    Files.writeString(
        data.resolve("2.csv"),
        Loans.HEADER + "\n" + String.join("\n", lines.subList(21, lines.size())));
    model = shared.resolve("model-12:30");
    Cli.train(data, model);
  }

  @ParameterizedTest
  @ValueSource(strings = {"at-12:30.csv", "a.csv.gz", "a.jsonl", "at-12:30.parquet"})
  void oneFileComesOutOfAClusterThatSplitsAndCompresses(String name) {
    SparkSession spark = Spark.session();
    String compress = "mapreduce.output.fileoutputformat.compress";
    spark.sparkContext().hadoopConfiguration().setBoolean(compress, true);
    spark.conf().set("spark.sql.files.maxRecordsPerFile", 7);
    try {
      Cli.ok("predict", data, "--model", model, "--output", folder.resolve(name));
    } finally {
      spark.sparkContext().hadoopConfiguration().unset(compress);
      spark.conf().unset("spark.sql.files.maxRecordsPerFile");
    }
    assertThat(folder.toFile().list()).containsExactly(name);
    Table written = Reading.of(folder.resolve(name)).table();
    int column = written.names().indexOf("prediction");
    assertThat(written.rows().map(row -> row.getString(column)).collect())
        .isEqualTo(Loans.labels());
  }

  @Test
  void aSlashAsksForAFolderOfPartsWhichOnlyOverwriteReplaces() {
    String output = folder.resolve("scored") + "/";
    Cli.ok("predict", data, "--model", model, "--output", output);
    assertThat(Cli.refusal("predict", data, "--model", model, "--output", output))
        .contains("--overwrite");
    Cli.ok("predict", data, "--model", model, "--output", output, "--overwrite");
    Dataset<Row> rows = Spark.session().read().option("header", true).csv(output);
    assertThat(rows.inputFiles()).hasSize(2);
    assertThat(rows.filter("prediction = label").count()).isEqualTo(Loans.ROWS);
    assertThat(Cli.refusal("predict", output, "--model", model, "--output", output, "--overwrite"))
        .contains("is also the input");
    assertThat(
            Cli.refusal("predict", output, "--model", model, "--output", data + "/", "--overwrite"))
        .contains("is a folder");
  }

  @Test
  void aRareClassGetsItsAucAndThresholdsThatFindIt() throws IOException {
    // Unit normals one apart have an AUC of Phi(1 / sqrt 2) = 0.760, and recalls of Phi(0.5) =
    // 0.69.
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("x,label\n");
    for (int i = 0; i < 6000; i++) {
      csv.append(i % 30 == 0 ? random.nextGaussian() + 1 + ",1\n" : random.nextGaussian() + ",0\n");
    }
    Path rare = Files.writeString(folder.resolve("rare.csv"), csv);
    List<Object> train =
        List.of(
            "train",
            rare,
            "--model",
            folder.resolve("m"),
            "--overwrite",
            "--param",
            "autoTune=false",
            "--param",
            "maxLayers=0",
            "--param",
            "surface=linear");
    String out = Cli.ok(train.toArray()).out();
    assertThat(out).contains("the largest class has 96.67%").containsPattern("auc +0\\.7[3-9]");
    Matcher advice = Pattern.compile("--param (thresholds=\\S+)").matcher(out);
    assertThat(advice.find()).isTrue();
    Cli.ok(Stream.concat(train.stream(), Stream.of("--param", advice.group(1))).toArray());
    JsonNode scores = Cli.ok("evaluate", rare, "--model", folder.resolve("m"), "--json").json();
    assertThat(scores.get("auc").asDouble()).isCloseTo(0.76, within(0.04));
    assertThat(scores.get("classes")).allMatch(each -> each.get("recall").asDouble() > 0.55);
  }
}
