package qtsvm.table.survey;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import qtsvm.table.FeatureField;
import qtsvm.table.Role;
import qtsvm.table.RowPreparer;
import qtsvm.table.Table;
import qtsvm.table.prepare.Preparation;

/** The labelled rows of a surveyed table, as an estimator reads them. */
public final class TrainingRows {
  public static final String FEATURES = "qtsvm_features";
  public static final String LABEL = "qtsvm_label";
  public static final String PREDICTION = "qtsvm_prediction";

  /** Below this, a shuffle costs more than the idle cores do. */
  private static final long ROWS_WORTH_SPREADING = 10_000;

  private TrainingRows() {}

  /** The columns {@link #FEATURES}, {@link #LABEL}, and the {@link Role#field()} of each role. */
  public static Dataset<Row> of(SparkSession spark, Survey survey) {
    Table table = survey.table();
    RowPreparer preparer = RowPreparer.of(survey.preparation(), table);
    Preparation labels = survey.preparation().withoutInputs();
    int label = survey.label();
    Role[] roles = survey.roles().keySet().toArray(Role[]::new);
    int[] columns = survey.roles().values().stream().mapToInt(Integer::intValue).toArray();
    JavaRDD<Row> rows =
        table
            .rows()
            .filter(row -> !labels.isUnlabelled(row.get(label)))
            .map(
                row -> {
                  @Nullable Object[] cells = new Object[2 + roles.length];
                  cells[0] = preparer.features(row);
                  cells[1] = (double) labels.classOf(row.get(label));
                  for (int i = 0; i < roles.length; i++) {
                    cells[2 + i] = roles[i].value(row.get(columns[i]), labels);
                  }
                  return RowFactory.create(cells);
                });
    StructType schema =
        new StructType()
            .add(FeatureField.of(FEATURES, survey.preparation(), table.schema()))
            .add(LABEL, DataTypes.DoubleType);
    for (Role role : roles) {
      schema = schema.add(role.field());
    }
    Dataset<Row> prepared = spark.createDataFrame(rows, schema);
    // A compressed file arrives as one partition. Each row goes where its hash says, so a task
    // that runs again sends the same rows to the same places, which round-robin does not.
    int cores = spark.sparkContext().defaultParallelism();
    return 2 * rows.getNumPartitions() <= cores && survey.rows() >= ROWS_WORTH_SPREADING
        ? prepared.repartition(cores, functions.col(FEATURES))
        : prepared;
  }
}
