package qtsvm.table.io;

import static org.apache.spark.sql.functions.col;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import qtsvm.table.prepare.Text;

/**
 * Joins the parts of a table, by the names of their columns. Numbers of any types make one column,
 * as when pandas has written whole numbers as floats in the parts that have gaps.
 */
final class Parts {
  private record Seen(DataType type, String file) {}

  private Parts() {}

  /** Refuses a column whose types differ in more than width. The keys name a file of each part. */
  static Dataset<Row> union(Map<String, Dataset<Row>> parts) {
    Map<String, Seen> seen = new HashMap<>();
    parts.forEach((file, part) -> requireAlike(part.schema(), "", file, seen));
    Dataset<Row> all =
        parts.values().stream().reduce((some, more) -> some.unionByName(more, true)).orElseThrow();
    // Not every writer takes a column without a type.
    for (StructField field : all.schema().fields()) {
      if (field.dataType().equals(DataTypes.NullType)) {
        String name = field.name();
        all = all.withColumn(name, col(Conversion.quoted(name)).cast(DataTypes.StringType));
      }
    }
    return all;
  }

  /** One part's rows, with the columns and types of the {@link #union}. */
  static Dataset<Row> like(Dataset<Row> union, Dataset<Row> part) {
    return part.schema().equals(union.schema()) ? part : union.limit(0).unionByName(part, true);
  }

  private static void requireAlike(
      DataType type, String path, String file, Map<String, Seen> seen) {
    if (type.equals(DataTypes.NullType)) {
      return;
    }
    Seen first = seen.putIfAbsent(path.toLowerCase(Locale.ROOT), new Seen(type, file));
    if (first != null && !kind(first.type).equals(kind(type))) {
      throw new IllegalArgumentException(
          "the column %s is %s in %s, but %s in %s: write them with one type, or choose the files with a glob"
              .formatted(
                  Text.quote(path),
                  first.type.simpleString(),
                  first.file,
                  type.simpleString(),
                  file));
    }
    if (type instanceof ArrayType array) {
      requireAlike(array.elementType(), path + "[]", file, seen);
    } else if (type instanceof StructType struct) {
      for (StructField field : struct.fields()) {
        requireAlike(
            field.dataType(), (path.isEmpty() ? "" : path + ".") + field.name(), file, seen);
      }
    }
  }

  private static String kind(DataType type) {
    if (type instanceof NumericType) {
      return "number";
    }
    return type instanceof DayTimeIntervalType ? "duration" : type.typeName();
  }
}
