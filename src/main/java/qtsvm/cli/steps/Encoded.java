package qtsvm.cli.steps;

import static org.apache.spark.sql.functions.col;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import qtsvm.table.Role;
import qtsvm.table.RowPreparer;
import qtsvm.table.Table;
import qtsvm.table.io.files.SparkAccess;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.survey.Drift;
import qtsvm.table.survey.TrainingRows;

/**
 * A table whose every row a model can take.
 *
 * @param label the label's column, or -1 if the command does not use labels
 * @param verified the column of verified labels that was appended to the user's own, or -1
 * @param offsets how many rows come before each partition and, last, how many there are
 * @param drift the columns that have moved since training, the worst first
 */
public record Encoded(
    SparkAccess spark,
    Table table,
    RowPreparer preparer,
    int label,
    int verified,
    long[] offsets,
    List<Drift> drift) {
  static final String FEATURES = TrainingRows.FEATURES;
  public static final String LABEL = TrainingRows.LABEL;

  /** The row's position in the data, from 1. */
  public static final String ROW = "row";

  /** The user's own columns, as a struct. */
  public static final String CELLS = "cells";

  static final StructType SCHEMA =
      new StructType().add(FEATURES, SQLDataTypes.VectorType()).add(LABEL, DataTypes.DoubleType);

  /** Checks the rows and tells of the columns that differ from training. */
  public static Encoded checked(
      SparkAccess spark,
      Table table,
      Preparation trained,
      int labelColumn,
      boolean needsLabel,
      Consumer<String> notices) {
    Preparation preparation = trained.withNotation(table.notation());
    RowPreparer preparer = RowPreparer.of(preparation, table);
    if (needsLabel && labelColumn < 0) {
      throw new IllegalArgumentException(
          "the data has no column %s: name the label's column with --label, or use `qtsvm predict`"
              .formatted(Text.quote(trained.labelColumn())));
    }
    int label = needsLabel ? labelColumn : -1;
    List<Inspection> parts =
        table
            .rows()
            .mapPartitions(rows -> List.of(Inspection.of(rows, preparer, label)).iterator())
            .collect();
    Inspection all = new Inspection(preparation.inputs().size());
    long[] offsets = new long[parts.size() + 1];
    for (int part = 0; part < parts.size(); part++) {
      all.append(parts.get(part));
      offsets[part + 1] = all.rows();
    }
    if (all.rows() == 0) {
      throw new IllegalArgumentException("the data has no rows");
    }
    if (needsLabel) {
      all.requireLabels(preparation);
    }
    List<Drift> drift =
        Drift.of(
            label < 0 ? table : table.withRows(labelledRows(table, preparation, label)),
            preparation);
    drift.forEach(column -> notices.accept(column.message()));
    all.report(preparation, drift, notices);
    return new Encoded(spark, table, preparer, label, -1, offsets, drift);
  }

  private static JavaRDD<Row> labelledRows(Table table, Preparation preparation, int label) {
    Preparation labels = preparation.withoutInputs();
    return table.rows().filter(row -> !labels.isUnlabelled(row.get(label)));
  }

  /** The same rows, from a table that has their verified labels as one more column. */
  public Encoded withVerified(Table longer) {
    return new Encoded(spark, longer, preparer, label, table.schema().length(), offsets, drift);
  }

  /** The user's own columns. */
  StructType cells() {
    StructField[] fields = table.schema().fields();
    return DataTypes.createStructType(verified < 0 ? fields : Arrays.copyOf(fields, verified));
  }

  public long rows() {
    return offsets[offsets.length - 1];
  }

  /** {@link #withCells()}, but only the rows whose label the model knows. */
  public Dataset<Row> labelled() {
    return withCells().filter(col(LABEL).isNotNull());
  }

  /**
   * Every row in order, as {@link #FEATURES}, {@link #LABEL}, {@link #ROW}, {@link #CELLS} and the
   * field of {@link Role#VERIFIED}. The label is null if it is missing or unknown. A row that lacks
   * a needed label has zero features.
   */
  public Dataset<Row> withCells() {
    // Locals, since this record holds the session, which cannot travel.
    RowPreparer prepare = preparer;
    int column = label;
    int checked = verified;
    long[] before = offsets;
    JavaRDD<Row> rows =
        table
            .rows()
            .mapPartitionsWithIndex(
                (part, cells) -> {
                  long[] position = {before[part]};
                  return Stream.generate(() -> cells.hasNext() ? cells.next() : null)
                      .takeWhile(row -> row != null)
                      .map(row -> encode(row, ++position[0], prepare, column, checked))
                      .iterator();
                },
                true);
    return spark
        .session()
        .createDataFrame(
            rows,
            SCHEMA.add(ROW, DataTypes.LongType).add(CELLS, cells()).add(Role.VERIFIED.field()));
  }

  private static Row encode(Row row, long position, RowPreparer preparer, int label, int verified) {
    Preparation preparation = preparer.preparation();
    boolean skipped = label >= 0 && preparation.isUnlabelled(row.get(label));
    Vector features =
        skipped
            ? Vectors.sparse(preparation.width(), new int[0], new double[0])
            : preparer.features(row);
    int index = label < 0 ? -1 : preparation.classOf(row.get(label));
    Row cells =
        verified < 0
            ? row
            : RowFactory.create(IntStream.range(0, verified).mapToObj(row::get).toArray());
    Object truth = verified < 0 ? null : Role.VERIFIED.value(row.get(verified), preparation);
    return RowFactory.create(
        features, index < 0 ? null : Double.valueOf(index), position, cells, truth);
  }
}
