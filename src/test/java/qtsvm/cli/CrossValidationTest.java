package qtsvm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import qtsvm.cli.steps.FoldPlan;
import qtsvm.cli.steps.Folds;
import qtsvm.table.Table;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Vocabulary;
import qtsvm.testing.Spark;

class CrossValidationTest {
  private static final List<String> CLASSES = List.of("a", "b", "c");

  @TempDir Path folder;

  @Test
  void everyRowIsScoredOnceInEachRepeat() throws IOException {
    JsonNode scores = cv("--folds", "2", "--repeats", "2");
    assertThat(scores.get("rows").asInt()).isEqualTo(Loans.ROWS);
    assertThat(scores.get("confusion")).hasToString("[[60,0],[0,60]]");
    assertThat(scores.get("accuracy").asDouble()).isEqualTo(1);
    assertThat(scores.get("f1").asDouble()).isEqualTo(1);
    assertThat(scores.get("foldAccuracies")).hasSize(4);
  }

  @Test
  void noiseChangesTheTrainingLabelsAndNotTheHeldOutOnes() throws IOException {
    // Flipped on both sides, or on neither, the labels would agree with the model.
    JsonNode scores = cv("--folds", "2", "--label-noise", "0.999");
    assertThat(scores.get("accuracy").asDouble()).isLessThan(0.1);
  }

  @Test
  void foldsAreStratifiedAndShareNoRow() {
    List<Row> held = new ArrayList<>();
    try (Folds folds = folds(3, 1)) {
      for (int fold = 0; fold < 5; fold++) {
        List<Row> test = folds.test(fold).rows().collect();
        assertThat(test).filteredOn(row -> row.get(1).equals("a")).hasSize(10);
        assertThat(test).filteredOn(row -> row.get(1).equals("c")).hasSize(5);
        assertThat(folds.training(fold, 0).rows().collect())
            .hasSize(80)
            .doesNotContainAnyElementsOf(test);
        held.addAll(test);
      }
    }
    assertThat(held).hasSize(100).doesNotHaveDuplicates();
  }

  @Test
  void noiseFlipsItsShareOfEachClass() {
    try (Folds folds = folds(2, 1)) {
      List<Row> flipped =
          folds.training(3, 0.2).rows().collect().stream()
              .filter(row -> !row.get(1).equals(label(row.getInt(0))))
              .toList();
      assertThat(flipped).hasSize(16).allMatch(row -> CLASSES.contains(row.getString(1)));
      assertThat(flipped).filteredOn(row -> row.getInt(0) < 50).hasSize(8);
    }
  }

  @Test
  void theSeedDecidesTheFoldsAndThePartitionsDoNot() {
    try (Folds one = folds(1, 7);
        Folds four = folds(4, 7);
        Folds other = folds(1, 8)) {
      assertThat(one.training(0, 0.3).rows().collect())
          .isEqualTo(four.training(0, 0.3).rows().collect());
      assertThat(one.test(0).rows().collect()).isNotEqualTo(other.test(0).rows().collect());
    }
  }

  private JsonNode cv(String... flags) throws IOException {
    List<Object> command = new ArrayList<>(List.of("cv", Loans.write(folder), "--json"));
    command.addAll(List.of("--preset", "lsqtsvm"));
    command.addAll(List.of(flags));
    return Cli.ok(command.toArray()).json();
  }

  private static String label(int row) {
    return CLASSES.get(Math.max(0, row / 25 - 1));
  }

  /** Five folds of 50 + 25 + 25 rows in order of class. */
  private static Folds folds(int partitions, long seed) {
    List<Row> rows = IntStream.range(0, 100).mapToObj(i -> RowFactory.create(i, label(i))).toList();
    Table table =
        new Table(
            new StructType().add("x", DataTypes.IntegerType).add("label", DataTypes.StringType),
            JavaSparkContext.fromSparkContext(Spark.session().sparkContext())
                .parallelize(rows, partitions),
            Notation.PLAIN,
            Table.Hints.NONE);
    Vocabulary labels = new Vocabulary(CLASSES, CLASSES);
    return new Folds(
        table,
        new Preparation(List.of(), "label", labels, Notation.PLAIN, List.of()),
        new FoldPlan(5, null, List.of(), null),
        seed);
  }
}
