package qtsvm.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import qtsvm.spark.internal.params.Choice;
import qtsvm.spark.internal.params.PreparationJson;
import qtsvm.table.FeatureField;
import qtsvm.table.RowPreparer;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.TrainingRows;

/**
 * The first stage of a model that {@link TableClassifier} fitted. It finds the user's columns by
 * name, as text or as numbers, and adds their features. If the label's column is there too, it adds
 * each row's class, or null for a label that is missing or that training never saw.
 */
public final class ColumnPreparer extends Transformer implements DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final Param<String> preparation;
  private final Choice<DecimalMark> decimalMark;
  private final Param<String> featuresCol;
  private final Param<String> labelCol;

  /** Internal: for Spark's loaders. */
  public ColumnPreparer() {
    this(Identifiable.randomUID("columnPreparer"));
  }

  /** Internal: for Spark's loaders. */
  public ColumnPreparer(String uid) {
    this.uid = uid;
    preparation = PreparationJson.param(uid);
    decimalMark =
        Choice.of(uid, "decimalMark", "How text cells write numbers.", DecimalMark.values());
    featuresCol = new Param<>(uid, "featuresCol", "Output column for the features.");
    labelCol = new Param<>(uid, "labelCol", "Output column for the class, from 0.");
    setDefault(featuresCol, TrainingRows.FEATURES);
    setDefault(labelCol, TrainingRows.LABEL);
  }

  /** Internal: the stage for what a survey learnt. */
  public static ColumnPreparer of(Preparation learnt) {
    ColumnPreparer stage = new ColumnPreparer();
    stage.set(stage.preparation, PreparationJson.write(learnt));
    return stage;
  }

  /** A reader of saved stages. */
  public static MLReader<ColumnPreparer> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a saved stage. */
  public static ColumnPreparer load(String path) {
    return read().load(path);
  }

  /** What training learnt about the columns, as JSON. */
  public Param<String> preparation() {
    return preparation;
  }

  /** How text cells write numbers: {@code point} or {@code comma}. Default: as in training. */
  public Param<String> decimalMark() {
    return decimalMark;
  }

  /** The output column for the features. Default: {@code qtsvm_features}. */
  public Param<String> featuresCol() {
    return featuresCol;
  }

  /** The output column for the class. Default: {@code qtsvm_label}. */
  public Param<String> labelCol() {
    return labelCol;
  }

  /** Sets {@link #decimalMark()}. */
  public ColumnPreparer setDecimalMark(String value) {
    set(decimalMark, value);
    return this;
  }

  /** Internal: the preparation that this stage applies. */
  public Preparation learnt() {
    Preparation saved = PreparationJson.read(getOrDefault(preparation));
    if (!isSet(decimalMark)) {
      return saved;
    }
    DecimalMark mark = decimalMark.constant(getOrDefault(decimalMark));
    return saved.withNotation(new Notation(mark, saved.notation().missing()));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    Preparation learnt = learnt();
    List<String> names = List.of(schema.fieldNames());
    learnt.locate(names);
    for (String output : List.of(getOrDefault(featuresCol), getOrDefault(labelCol))) {
      if (Preparation.find(names, output) >= 0) {
        throw new IllegalArgumentException(
            "the output column \"%s\" already exists: drop or rename it".formatted(output));
      }
    }
    StructType result = schema.add(FeatureField.of(getOrDefault(featuresCol), learnt, schema));
    return Preparation.find(names, learnt.labelColumn()) < 0
        ? result
        : result.add(getOrDefault(labelCol), DataTypes.DoubleType);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    transformSchema(dataset.schema());
    Preparation learnt = learnt();
    List<String> names = List.of(dataset.columns());
    Column[] inputs =
        Arrays.stream(learnt.locate(names))
            .mapToObj(i -> literally(names.get(i)))
            .toArray(Column[]::new);
    RowPreparer preparer = new RowPreparer(learnt, IntStream.range(0, inputs.length).toArray());
    StructField field = FeatureField.of(getOrDefault(featuresCol), learnt, dataset.schema());
    UDF1<Row, ?> features = preparer::features;
    Column encoded = udf(features, field.dataType()).asNonNullable().apply(struct(inputs));
    Dataset<Row> result = dataset.select(col("*"), encoded.as(field.name(), field.metadata()));
    int label = Preparation.find(names, learnt.labelColumn());
    if (label < 0) {
      return result;
    }
    UDF1<Object, ?> classOf =
        cell -> {
          int index = learnt.classOf(cell);
          return index < 0 ? null : Double.valueOf(index);
        };
    return result.withColumn(
        getOrDefault(labelCol),
        udf(classOf, DataTypes.DoubleType).apply(literally(names.get(label))));
  }

  @Override
  public ColumnPreparer copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** A dot in a name would otherwise select a field of a struct. */
  private static Column literally(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }
}
