package qtsvm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the params for time, groups, constraints and retraining do before any row is read. */
class ProductionParamsTest {
  private static final QuadraticTwinSVCModel MODEL =
      Frames.untuned().fit(Frames.of(Frames.rings(100, 2, 1)));

  @Test
  void timesAndGroupsMustBeOfAFitType() {
    StructType schema = schema(2).add("day", "date").add("name", "string").add("ids", "array<int>");

    new QuadraticTwinSVC().setTimeCol("day").setGroupCol("name").transformSchema(schema);
    refuses(
        new QuadraticTwinSVC().setTimeCol("name"), schema, "timeCol \"name\" is of type string");
    refuses(new QuadraticTwinSVC().setGroupCol("ids"), schema, "groupCol \"ids\" is of type array");
    refuses(new QuadraticTwinSVC().setGroupCol("who"), schema, "no column \"who\": set groupCol");
  }

  @Test
  void constraintsWithoutAMeaningAreRefused() {
    constrained(-1, 0).transformSchema(schema(2));
    constrained(0, 0).transformSchema(schema(3));

    refuses(constrained(1), schema(2), "1 entries for 2 features");
    refuses(constrained(2, 0), schema(2), "has 2 for feature 0");
    refuses(constrained(0, 1), schema(2), "feature 1 holds categories");
    refuses(constrained(1, 0), schema(3), "needs two classes, but there are 3");
  }

  @Test
  void anInitialModelOfAnotherWidthIsRefused() {
    refuses(
        new QuadraticTwinSVC().setInitialModel(MODEL),
        schema(2),
        "takes 3 features, but the data has 2");
  }

  @Test
  void anInitialModelsConstraintsAreNeitherAddedToNorLifted() {
    Dataset<Row> rows = Frames.of(Frames.rings(100, 2, 1));
    QuadraticTwinSVCModel monotone = MODEL.copy(ParamMap.empty());
    monotone.set(monotone.monotoneConstraints(), new int[] {1, 0, 0});

    assertThatIllegalArgumentException()
        .isThrownBy(() -> constrained(1, 0, 0).setInitialModel(MODEL).fit(rows))
        .withMessageContaining("other monotone constraints");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> constrained(0, 0, 0).setInitialModel(monotone).fit(rows))
        .withMessageContaining("other monotone constraints");
  }

  @Test
  void theInitialModelIsCopiedAndSavedWithItsEstimator(@TempDir Path folder) throws IOException {
    QuadraticTwinSVC estimator = constrained(1, 0, -1).setInitialModel(MODEL);

    estimator.copy(ParamMap.empty()).save(folder + "/svc");
    QuadraticTwinSVC loaded = QuadraticTwinSVC.load(folder + "/svc");

    Frames.assertSameModel(loaded.getInitialModel(), MODEL);
    assertThat(loaded.getMonotoneConstraints()).containsExactly(1, 0, -1);
    assertThat(estimator.getInitialModel()).isSameAs(MODEL);
  }

  @Test
  void aTableTakesConstraintsByNameOnly() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new TableClassifier().setClassifier(constrained(1)))
        .withMessageContaining("increasingCols");
  }

  private static QuadraticTwinSVC constrained(int... directions) {
    return new QuadraticTwinSVC().setMonotoneConstraints(directions);
  }

  /** A number and a category. */
  private static StructType schema(int classes) {
    NominalAttribute nominal = NominalAttribute.defaultAttr();
    Attribute[] features = {NumericAttribute.defaultAttr(), nominal.withNumValues(4)};
    return new StructType()
        .add(new AttributeGroup("features", features).toStructField())
        .add(nominal.withName("label").withNumValues(classes).toStructField());
  }

  private static void refuses(QuadraticTwinSVC estimator, StructType schema, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> estimator.transformSchema(schema))
        .withMessageContaining(message);
  }
}
