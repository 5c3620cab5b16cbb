package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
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
    Preparation preparation = survey.preparation();
    RowPreparer preparer = new RowPreparer(preparation, preparation.locate(table.names()));
    int label = survey.label();
    Map<Role, Integer> roles = survey.roles();
    JavaRDD<Row> rows =
        table
            .rows()
            .filter(row -> !preparation.isUnlabelled(row.get(label)))
            .map(
                row -> {
                  List<@Nullable Object> cells = new ArrayList<>();
                  cells.add(preparer.features(row));
                  cells.add((double) preparation.classOf(row.get(label)));
                  roles.forEach((role, at) -> cells.add(role.value(row.get(at), preparation)));
                  return RowFactory.create(cells.toArray());
                });
    // A compressed file arrives as one partition.
    int cores = spark.sparkContext().defaultParallelism();
    if (rows.getNumPartitions() < cores && survey.rows() >= ROWS_WORTH_SPREADING) {
      rows = rows.repartition(cores);
    }
    StructType schema =
        new StructType()
            .add(FeatureField.of(FEATURES, preparation, table.schema()))
            .add(LABEL, DataTypes.DoubleType);
    for (Role role : roles.keySet()) {
      schema = schema.add(role.field());
    }
    return spark.createDataFrame(rows, schema);
  }
}
