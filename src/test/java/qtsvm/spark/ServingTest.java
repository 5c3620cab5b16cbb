package qtsvm.spark;

import static org.apache.spark.ml.functions.vector_to_array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import qtsvm.testing.Spark;
import qtsvm.testing.Table;

/** Spark's three outputs, by every route to them. */
class ServingTest {
  private static final Table TABLE = Frames.rings(300, 3, 1).flipped(0.1, 1);
  private static final Dataset<Row> DATA = Frames.of(TABLE);
  private static final QuadraticTwinSVCModel TRAINED = new QuadraticTwinSVC().fit(DATA);

  private final QuadraticTwinSVCModel model = TRAINED.copy(ParamMap.empty());

  @Test
  void aDefaultFitLearnsThreeRingsDespiteWrongLabels() {
    assertThat(Frames.accuracy(model, Frames.rings(600, 3, 2))).isGreaterThan(0.9);
  }

  @Test
  void predictTransformAndAStreamingTransformAgree(@TempDir Path directory) throws Exception {
    String input = directory.resolve("input").toString();
    DATA.write().parquet(input);
    StreamingQuery query =
        model
            .transform(Spark.session().readStream().schema(Frames.SCHEMA).parquet(input))
            .writeStream()
            .format("memory")
            .queryName("served")
            .option("checkpointLocation", directory.resolve("checkpoint").toString())
            .trigger(Trigger.AvailableNow())
            .start();
    query.awaitTermination();
    List<Row> batch = model.transform(DATA).collectAsList();

    assertThat(Spark.session().table("served").collectAsList())
        .containsExactlyInAnyOrderElementsOf(batch);
    assertThat(batch).hasSize(TABLE.size());
    for (Row row : batch) {
      Vector sparse = row.<Vector>getAs("features").toSparse();
      assertThat(model.predict(sparse)).isEqualTo(row.<Double>getAs("prediction"));
      Frames.assertClose(model.predictRaw(sparse).toArray(), array(row, "rawPrediction"));
      Frames.assertClose(model.predictProbability(sparse).toArray(), array(row, "probability"));
    }
  }

  @Test
  void transformRunsUnderTheContinuousTrigger(@TempDir Path directory) throws Exception {
    UDF1<Long, Vector> point = row -> Vectors.dense(11 + 2 * (row % 3), -5, 0);
    Dataset<Row> stream =
        Spark.session()
            .readStream()
            .format("rate")
            .option("rowsPerSecond", 100)
            .option("numPartitions", 1)
            .load()
            .withColumn("features", udf(point, SQLDataTypes.VectorType()).apply(col("value")));
    StreamingQuery query =
        model
            .transform(stream)
            .writeStream()
            .format("memory")
            .queryName("continuous")
            .option("checkpointLocation", directory.toString())
            .trigger(Trigger.Continuous(100))
            .start();
    try {
      for (int wait = 0; wait < 600 && Spark.session().table("continuous").count() < 3; wait++) {
        query.awaitTermination(100);
      }
    } finally {
      query.stop();
    }

    assertThat(Spark.session().table("continuous").select("value", "prediction").collectAsList())
        .hasSizeGreaterThan(2)
        .allMatch(row -> row.getLong(0) % 3 == row.getDouble(1));
  }

  @Test
  void aRowIsScoredOnceAndTheScanIsFilteredAndPruned(@TempDir Path directory) {
    DATA.write().parquet(directory + "/input");
    Dataset<Row> scored =
        model
            .setContributionsCol("unread")
            .transform(Spark.session().read().parquet(directory + "/input"))
            .where("label > 0 and prediction = 1")
            .select("rawPrediction", "probability", "prediction");

    assertThat(scored.queryExecution().optimizedPlan().toString()).containsOnlyOnce("UDF(");
    assertThat(scored.queryExecution().executedPlan().toString())
        .contains("GreaterThan(label,0.0)")
        .doesNotContain("weight");
  }

  @Test
  void contributionsTakeTheFeaturesNames() {
    Dataset<Row> named =
        new VectorAssembler()
            .setInputCols(new String[] {"x", "y", "noise"})
            .setOutputCol("features")
            .transform(Spark.session().sql("select 11 as x, -5 as y, 0 as noise"));

    StructType schema = model.setContributionsCol("why").transform(named).schema();

    assertThat(AttributeGroup.fromStructField(schema.apply("why")).attributes().get())
        .extracting(share -> share.name().get())
        .containsExactly("x", "y", "noise", "baseline");
  }

  @Test
  void predictionRawPredictionAndProbabilityAgree() {
    for (Row row : model.transform(DATA).collectAsList()) {
      double prediction = row.getAs("prediction");
      assertThat(row.<Vector>getAs("rawPrediction").argmax()).isEqualTo((int) prediction);
      assertThat(row.<Vector>getAs("probability").argmax()).isEqualTo((int) prediction);
      assertThat(Arrays.stream(array(row, "probability")).sum()).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void thresholdsPickTheLargestProbabilityOverThreshold() {
    double[] thresholds = {0.01, 1, 0.5};
    int moved = 0;
    for (Row row : model.setThresholds(thresholds).transform(DATA).collectAsList()) {
      double[] ratios = array(row, "probability").clone();
      Arrays.setAll(ratios, k -> ratios[k] / thresholds[k]);
      double expected = Vectors.dense(ratios).argmax();
      assertThat(row.<Double>getAs("prediction")).isEqualTo(expected);
      assertThat(model.predict(row.getAs("features"))).isEqualTo(expected);
      moved += expected == TRAINED.predict(row.getAs("features")) ? 0 : 1;
    }
    assertThat(moved).isPositive();
  }

  @Test
  void theWrongNumberOfThresholdsIsRefused() {
    double[] two = {0.5, 0.5};

    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.transform(DATA, model.thresholds().w(two)))
        .withMessageContaining("2 thresholds for 3 classes");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Frames.untuned().setThresholds(two).fit(DATA))
        .withMessageContaining("2 thresholds for 3 classes");
  }

  @Test
  void aWrongWidthNullAndInfinityAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.predict(Vectors.dense(1, 2)))
        .withMessageContaining("trained on 3 features, but this row has 2");
    assertScoringFails(Vectors.sparse(4, new int[0], new double[0]), "this row has 4");
    assertScoringFails(Vectors.dense(1, 1 / 0.0, 3), "feature 1 is Infinity");
    assertScoringFails(null, "null in column \"features\"");
  }

  @Test
  void outputColumnsCarrySparksMetadata() {
    StructType schema = model.transform(DATA).schema();

    assertThat(schema.fieldNames())
        .containsExactly(
            "features", "label", "weight", "rawPrediction", "probability", "prediction");
    assertThat(AttributeGroup.fromStructField(schema.apply("rawPrediction")).size()).isEqualTo(3);
    assertThat(AttributeGroup.fromStructField(schema.apply("probability")).size()).isEqualTo(3);
    var prediction = (NominalAttribute) Attribute.fromStructField(schema.apply("prediction"));
    assertThat(prediction.getNumValues().get()).isEqualTo(3);
  }

  @Test
  void anEmptyNameLeavesAColumnOut() {
    Dataset<Row> scored = model.setRawPredictionCol("").setProbabilityCol("").transform(DATA);

    assertThat(scored.columns()).containsExactly("features", "label", "weight", "prediction");
  }

  @Test
  void theInputsOwnColumnsPassThroughWhateverTheirNames() {
    Dataset<Row> odd = DATA.toDF("features", "a.b", "c `d`");

    assertThat(model.transform(odd).columns()).startsWith("features", "a.b", "c `d`");
  }

  @Test
  void arraysNestedColumnsAndOtherLetterCasesScoreAsVectorsDo() {
    Dataset<Row> shapes =
        DATA.withColumn("doubles", vector_to_array(col("features"), "float64"))
            .withColumn("floats", vector_to_array(col("features"), "float32"))
            .withColumn("s", struct(col("features").as("in.side")));
    List<Row> expected = model.transform(DATA).select("prediction").collectAsList();

    for (String name : List.of("doubles", "floats", "S.`in.side`", "FEATURES")) {
      Dataset<Row> scored = model.setFeaturesCol(name).transform(shapes);
      assertThat(scored.select("prediction").collectAsList()).as(name).isEqualTo(expected);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.setFeaturesCol("weight").transform(shapes))
        .withMessageContaining("must hold vectors, or arrays of floats or doubles, but is double");
  }

  @Test
  void aBadRowThatTheUserRemovesIsNeverScored() {
    Dataset<Row> all = DATA.union(Frames.of(List.of(Frames.row(Vectors.dense(1), 7.0, 2.0)), 1));
    Dataset<Row> joined = all.join(Spark.session().sql("select 1.0d as weight"), "weight");
    long ones = model.transform(DATA).where("prediction = 1").count();

    assertThat(model.transform(joined).where("prediction = 1").count()).isEqualTo(ones);
    assertThat(model.transform(all).where("prediction = 1 and label < 7").count()).isEqualTo(ones);
    assertThat(model.audit(all.where("label < 7")).where("suspect").count()).isPositive();
  }

  private void assertScoringFails(Vector features, String message) {
    Dataset<Row> scored = model.transform(Frames.of(List.of(Frames.row(features, 0.0, 1.0)), 1));

    assertThatThrownBy(scored::collectAsList).rootCause().hasMessageContaining(message);
  }

  private static double[] array(Row row, String column) {
    return row.<Vector>getAs(column).toArray();
  }
}
