package qtsvm.table;

import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import scala.Tuple2;

/**
 * The user's rows, in file order, with text cells as they were written. It is an RDD because
 * planning a query on a thousand columns takes longer than reading them.
 *
 * @param zone on whose clock the user reads an instant: the session's time zone
 */
public record Table(
    StructType schema, JavaRDD<Row> rows, Notation notation, Hints hints, ZoneId zone) {

  /** A table in the JVM's time zone, as a session is by default. */
  public Table(StructType schema, JavaRDD<Row> rows, Notation notation, Hints hints) {
    this(schema, rows, notation, hints, ZoneId.systemDefault());
  }

  /**
   * What the file's format says about its columns.
   *
   * @param unused the columns that are declared to be dates or not to be inputs
   * @param indices the columns in which a data frame stored its row index
   * @param folders the columns that come from the names of folders
   * @param libsvmBase the index of the first feature, for a LIBSVM file
   */
  public record Hints(
      @Nullable String label,
      Set<String> categorical,
      Set<String> unused,
      Set<String> indices,
      Set<String> folders,
      @Nullable Integer libsvmBase) {
    /** For a format that says nothing. */
    public static final Hints NONE = of(Set.of(), Set.of());

    /** For a format that declares no roles. */
    public static Hints of(Set<String> indices, Set<String> folders) {
      return new Hints(null, Set.of(), Set.of(), indices, folders, null);
    }
  }

  /** A DataFrame's rows. */
  public static Table of(Dataset<?> data, Notation notation, Hints hints) {
    String zone = data.sparkSession().conf().get("spark.sql.session.timeZone");
    // Spark also takes an offset whose hour has one digit.
    ZoneId id = ZoneId.of(zone.replaceFirst("([+-])(\\d):", "$10$2:"), ZoneId.SHORT_IDS);
    return new Table(data.schema(), data.toDF().javaRDD(), notation, hints, id);
  }

  public static StructType textSchema(List<String> names) {
    return DataTypes.createStructType(
        names.stream()
            .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
            .toList());
  }

  /** The names of the columns. */
  public List<String> names() {
    return List.of(schema.fieldNames());
  }

  /** Other rows with the same columns. */
  public Table withRows(JavaRDD<Row> others) {
    return new Table(schema, others, notation, hints, zone);
  }

  /** The column that {@code flag} refers to, by name or by its position from 1. */
  public int column(String reference, String flag) {
    int index = Preparation.find(names(), reference);
    if (index < 0 && reference.matches("[1-9]\\d{0,5}")) {
      index = Integer.parseInt(reference) - 1;
    }
    if (index < 0 || index >= schema.length()) {
      throw new IllegalArgumentException(
          "%s: there is no column %s; the columns are %s"
              .formatted(flag, Text.quote(reference), Text.quoteAll(names())));
    }
    return index;
  }

  /** The first row that fails, with its position from 0. It costs two passes: for errors only. */
  public Tuple2<Row, Long> first(Function<Row, Boolean> fails) {
    return rows.zipWithIndex().filter(numbered -> fails.call(numbered._1())).first();
  }
}
