package qtsvm.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import qtsvm.export.OnnxFormat.Inputs;
import qtsvm.scorer.Scorer;
import qtsvm.spark.ColumnPreparer;
import qtsvm.spark.QuadraticTwinSVC;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.spark.TableClassifier;
import qtsvm.table.Table;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.ColumnChoice;
import qtsvm.table.survey.Survey;
import qtsvm.testing.SharedData;
import qtsvm.testing.Spark;

/** Times, structs, text and long vocabularies, from a fit through saving to both exports. */
class TableExportTest {
  @TempDir Path folder;

  @Test
  void timesAndStructsScoreAlikeInAnyZoneAndInBothExports() throws Exception {
    String[] columns = {
      "if(id % 11 = 0, null, date'1896-01-01' + int(id * 7919 % 75000)) as born",
      "timestamp_seconds(1709000000 + id * 104729 % 400000) as seen",
      "make_dt_interval(0, 0, id % 50) as wait",
      "named_struct('age', id % 9) as device",
      "id * 104729 % 400000 % 86400 < 30000 as label"
    };
    PipelineModel model =
        quick().fit(session("Asia/Tokyo").range(0, 6_000, 1, 2).selectExpr(columns));
    ExportedModel exported = exported(model);
    assertThat(exported.preparation().featureNames())
        .contains("born:day_of_year", "born:day_of_month", "seen:minute", "seen:date_and_hour");
    // The last rows lie beyond the days of training.
    columns[1] = "timestamp_seconds(1709000000 + id * 997) as seen";
    List<Row> rows = scored(model, "Asia/Tokyo", columns);
    List<Row> elsewhere = scored(model, "America/Los_Angeles", columns);
    Scorer scorer = Scorer.load(new ByteArrayInputStream(JsonFormat.write(exported)));
    Map<String, double[]> inputs = new HashMap<>();
    scorer.columns().forEach(name -> inputs.put(name, new double[rows.size()]));
    for (int id = 0; id < rows.size(); id++) {
      inputs.get("born")[id] = id % 11 == 0 ? Double.NaN : (id * 7919 % 75000 - 27_028) * 86_400.0;
      inputs.get("seen")[id] = 1_709_000_000 + id * 997 + 9 * 3_600;
      inputs.get("wait")[id] = id % 50 * 60;
      inputs.get("device.age")[id] = id % 9;
    }
    Onnx onnx = Onnx.run(OnnxFormat.write(exported, Inputs.COLUMNS).bytes(), inputs);
    for (int id = 0; id < rows.size(); id++) {
      Map<String, Object> cells = new HashMap<>();
      cells.put("born", id % 11 == 0 ? null : rows.get(id).getAs("born").toString());
      cells.put("seen", rows.get(id).getAs("seen"));
      cells.put("wait", Duration.ofMinutes(id % 50));
      cells.put("device", Map.of("age", id % 9));
      double[] spark = probabilities(rows.get(id));
      assertThat(probabilities(elsewhere.get(id))).containsExactly(spark);
      assertThat(scorer.score(cells).probabilities()).containsExactly(spark, within(1e-12));
      assertThat(onnx.probabilities()[id]).containsExactly(spark, within(1e-9));
    }
  }

  @Test
  void textIsLearntAndExportedAsJsonButNotAsOnnx() throws IOException {
    String[] columns = {
      "concat('parcel ', id, ' was ', if(id % 2 = 0, 'fine', 'broken'), ' on arrival') as remark",
      "id % 7 as x",
      "id % 2 as label"
    };
    PipelineModel model =
        quick().fit(Spark.session().range(1_000, 1_400, 1, 2).selectExpr(columns));
    Scorer scorer = Scorer.load(new ByteArrayInputStream(JsonFormat.write(exported(model))));
    for (Row row : scored(model, "UTC", columns)) {
      assertThat(row.<Double>getAs("prediction")).isEqualTo((double) row.getLong(2));
      assertThat(scorer.score(Map.of("remark", row.get(0), "x", row.get(1))).probabilities())
          .containsExactly(probabilities(row), within(1e-12));
    }
    assertThatThrownBy(() -> OnnxFormat.write(exported(model), Inputs.COLUMNS))
        .hasMessageContainingAll("\"remark\"", "json");
  }

  @Test
  void aLongVocabularyIsSavedInAFileAndAnUnreadableCellMayBeKept() throws IOException {
    String url = "concat('https://example.org/', repeat('x', 30), id % 3000) as url";
    Dataset<Row> table =
        Spark.session().range(0, 6_000, 1, 2).selectExpr(url, "id % 7 as x", "id % 2 as label");
    Preparation learnt =
        Survey.of(Table.of(table, Notation.PLAIN, Table.Hints.NONE), ColumnChoice.NONE, note -> {})
            .preparation();
    Path saved = folder.resolve("stage");
    ColumnPreparer.of(learnt).save(saved.toString());
    ColumnPreparer loaded = ColumnPreparer.load(saved.toString()).copy(ParamMap.empty());
    assertThat(loaded.getOrDefault(loaded.preparation())).hasSizeLessThan(1_000);
    assertThat(loaded.learnt().inputs()).isEqualTo(learnt.inputs());
    Dataset<Row> odd = Spark.session().range(1).selectExpr(url, "'many' as x");
    assertThatThrownBy(() -> loaded.transform(odd).collect())
        .hasStackTraceContaining("\"many\" in column \"x\"");
    assertThat(loaded.setHandleInvalid("keep").transform(odd).first().<Vector>getAs(2).toArray())
        .isEqualTo(new double[] {0, Double.NaN});
    assertThat(loaded.drift(odd).first().getString(0)).isEqualTo("x");
    Files.delete(saved.resolve("data/preparation.json"));
    assertThatThrownBy(() -> ColumnPreparer.load(saved.toString()).learnt())
        .hasMessageContaining("data/preparation.json");
  }

  @Test
  @Tag("slow")
  void newsTextReaches88Percent() {
    var reader = Spark.session().read().option("header", true).option("escape", "\"");
    Dataset<Row> train = reader.csv(SharedData.file("data/noisy/agnews-train.csv.gz").toString());
    Dataset<Row> test = reader.csv(SharedData.file("data/noisy/agnews-test.csv.gz").toString());
    PipelineModel model = new TableClassifier().setLabelCol("truth").fit(train.drop("label"));
    long right = model.transform(test).filter("prediction = truth").count();
    assertThat((double) right / test.count()).isGreaterThan(0.88);
  }

  private static List<Row> scored(PipelineModel model, String zone, String[] columns) {
    return model.transform(session(zone).range(0, 600, 1, 1).selectExpr(columns)).collectAsList();
  }

  private static double[] probabilities(Row row) {
    return row.<Vector>getAs("probability").toArray();
  }

  private static SparkSession session(String zone) {
    SparkSession session = Spark.session().newSession();
    session.conf().set("spark.sql.session.timeZone", zone);
    return session;
  }

  private static ExportedModel exported(PipelineModel model) {
    return new ExportedModel(
        ((ColumnPreparer) model.stages()[0]).learnt(),
        ((QuadraticTwinSVCModel) model.stages()[1]).classifier(),
        new double[0]);
  }

  private static TableClassifier quick() {
    return new TableClassifier()
        .setClassifier(new QuadraticTwinSVC().setAutoTune(false).setMaxLayers(0));
  }
}
