package qtsvm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import qtsvm.spark.internal.scoring.ColumnShares;
import qtsvm.testing.Spark;

/** A loan is late if its debt is high. Every twentieth label is wrong, and the rest is noise. */
class TableClassifierModelTest {
  private static final Dataset<Row> LOANS =
      Spark.session()
          .range(0, 400, 1, 2)
          .selectExpr(
              "concat('loan-', id) as reference",
              "array(sin(id), cos(3 * id)) as noise",
              "id % 2 * 9 + id % 5 as debt",
              "concat('town', id % 3) as town",
              "if((id % 2 = 1) = (id % 40 > 1), 'yes', 'no') as late");
  private static final TableClassifierModel MODEL = estimator().fit(LOANS);

  @Test
  void importancesGoByTheTablesColumns() {
    Map<String, Double> importances = MODEL.importances();

    assertThat(importances).containsOnlyKeys("debt", "noise", "town");
    assertThat(importances.keySet()).startsWith("debt");
    assertThat(importances.values().stream().mapToDouble(share -> share).sum())
        .isCloseTo(1, within(1e-9));
    assertThat(MODEL.notes()).anyMatch(note -> note.contains("\"reference\""));
    assertThat(MODEL.summary().rows()).isEqualTo(400);
  }

  @Test
  void sharesAreSummedByColumnAndSortedBySize() {
    ColumnShares shares = ColumnShares.of(List.of("a", "b", "b", "c", "a"));

    assertThat(shares.byColumn(Vectors.dense(1, -2, -4, 0, 2, 100)))
        .containsExactly(Map.entry("b", -6.0), Map.entry("a", 3.0), Map.entry("c", 0.0));
  }

  @Test
  void anExplanationNamesColumnsAndSumsToTheScore() {
    for (Row row : MODEL.explain(LOANS.drop("late").limit(6)).collectAsList()) {
      Map<String, Double> shares = row.getJavaMap(row.fieldIndex("contributions"));
      double sum = shares.values().stream().reduce(row.<Double>getAs("baseline"), Double::sum);
      assertThat(shares).containsOnlyKeys("debt", "noise", "town");
      assertThat(sum).isCloseTo(row.<Vector>getAs("rawPrediction").apply(1), within(1e-9));
      assertThat(shares.get("debt") > 0).isEqualTo(row.<Long>getAs("debt") >= 9);
    }
  }

  @Test
  void theContributionVectorCarriesNamesAndGivesWayToAnExplanation() {
    TableClassifierModel model = MODEL.copy(ParamMap.empty());
    model.classifier().setContributionsCol("contributions");

    var why =
        AttributeGroup.fromStructField(model.transform(LOANS).schema().apply("contributions"));
    Row explained = model.explain(LOANS).select("contributions", "baseline").first();

    assertThat(explained.getJavaMap(0)).containsOnlyKeys("debt", "noise", "town");
    assertThat(why.attributes().get())
        .extracting(share -> share.name().get())
        .containsExactly("noise[0]", "noise[1]", "debt", "town", "baseline");
  }

  @Test
  void theAuditAnswersInTheTablesLabelsAndKeepsUnlabelledRows() {
    Dataset<Row> table =
        LOANS.union(LOANS.limit(1).selectExpr("'new'", "noise", "12", "town", "null"));
    Dataset<Row> audit = MODEL.audit(table);

    assertThat(audit.columns())
        .containsExactly(
            "reference", "noise", "debt", "town", "late", "suspicion", "suspect", "suggestedLabel");
    assertThat(audit.where("suspect").count()).isEqualTo(20);
    assertThat(audit.where("suggestedLabel = if(debt >= 9, 'yes', 'no')").count()).isEqualTo(401);
    assertThat(audit.where("suspicion is null and suspect is null").count()).isEqualTo(1);
    Dataset<Row> review = MODEL.review(table, 20);
    assertThat(review.columns()).isEqualTo(audit.columns());
    assertThat(review.where("late != suggestedLabel").count()).isGreaterThan(3); // 1 by chance.
    assertThatThrownBy(() -> MODEL.audit(LOANS.drop("late")))
        .hasMessageContaining("needs the column \"late\"");
  }

  @Test
  void driftNamesAColumnThatMovedAndNoOther() {
    assertThat(MODEL.drift(LOANS).count()).isZero();
    assertThat(
            MODEL
                .drift(LOANS.selectExpr("noise", "debt * 100 - 999 as debt", "town"))
                .collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactly("debt");
  }

  @Test
  void handleInvalidGetsPastAnUnreadableCell() {
    Dataset<Row> odd = LOANS.limit(1).selectExpr("noise", "'lots' as debt", "town");
    Dataset<Row> gap = odd.selectExpr("noise", "cast(null as double) as debt", "town");
    Row expected = MODEL.transform(gap).select("probability").first();

    assertThatThrownBy(() -> MODEL.transform(odd).collectAsList()).hasStackTraceContaining("lots");
    TableClassifierModel kept = estimator().setHandleInvalid("keep").fit(LOANS);
    assertThat(kept.transform(odd).select("probability").first()).isEqualTo(expected);
    assertThatThrownBy(() -> kept.setHandleInvalid("error").transform(odd).collectAsList())
        .hasStackTraceContaining("lots");
  }

  @Test
  void constraintsGoByNameAndAreRefusedByName() {
    String[] town = {"town"};
    String[] debt = {"debt"};

    assertThat(layered().setIncreasingCols(debt).fit(LOANS).classifier().getMonotoneConstraints())
        .containsExactly(0, 0, 1, 0);
    assertThatThrownBy(() -> estimator().setDecreasingCols(town).fit(LOANS))
        .hasMessageContaining("\"town\"");
    assertThatThrownBy(() -> estimator().setLabelCol("town").setIncreasingCols(debt).fit(LOANS))
        .hasMessageContaining("need two labels, but \"town\" has");
  }

  @Test
  void itIsSavedAsAPlainPipelineAndCanStartAnotherFit(@TempDir Path folder) throws IOException {
    MODEL.copy(ParamMap.empty()).setThresholds(new double[] {1, 0.5}).save(folder + "/model");
    PipelineModel plain = PipelineModel.load(folder + "/model");
    layered().setInitialModel(plain).save(folder + "/estimator");
    TableClassifier next = TableClassifier.load(folder + "/estimator").copy(ParamMap.empty());

    assertThat(TableClassifierModel.of(plain).getThresholds()).containsExactly(1, 0.5);
    assertThat(MODEL.getThresholds()).isEmpty();
    assertThat(next.getInitialModel().importances()).isEqualTo(MODEL.importances());
    // By themselves these rows would leave out the town, which is the same in all.
    assertThat(next.fit(LOANS.where("town = 'town1'")).importances()).containsKey("town");
    assertThatThrownBy(() -> next.fit(LOANS.drop("debt"))).hasMessageContaining("\"debt\"");
    assertThatThrownBy(() -> next.setInitialModel(new PipelineModel("other", new Transformer[0])))
        .hasMessageContaining("other is not a model that TableClassifier fitted");
  }

  @Test
  @Tag("slow")
  void crossValidatorJudgesWordsByTheirClasses() {
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(estimator())
            .setEvaluator(
                new MulticlassClassificationEvaluator()
                    .setLabelCol("qtsvm_label")
                    .setPredictionCol("qtsvm_prediction"))
            .setEstimatorParamMaps(new ParamMap[] {ParamMap.empty()})
            .setNumFolds(2)
            .fit(LOANS);

    assertThat(tuned.avgMetrics()[0]).isCloseTo(0.95, within(0.01));
    assertThat(TableClassifierModel.of(tuned.bestModel()).labels()).containsExactly("no", "yes");
  }

  private static TableClassifier layered() {
    TableClassifier estimator = estimator();
    return estimator.copy(new ParamMap().put(estimator.maxLayers(), 5));
  }

  private static TableClassifier estimator() {
    return new TableClassifier()
        .setLabelCol("late")
        .setClassifier(
            new QuadraticTwinSVC().setAutoTune(false).setLoss("cappedHinge").setMaxLayers(0));
  }
}
