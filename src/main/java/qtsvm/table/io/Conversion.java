package qtsvm.table.io;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/** From what Spark reads of a Parquet field to the value that its writer meant. */
enum Conversion {
  SECONDS,
  MILLISECONDS,
  MICROSECONDS,
  NANOSECONDS,
  /** Spark reads nanoseconds as whole numbers, and its own timestamps end at microseconds. */
  NANOSECOND_INSTANT,
  NANOSECOND_LOCAL_TIME,
  HALF_FLOAT,
  /** A column that was null in every row of its file, and takes its type from the other files. */
  UNTYPED;

  boolean isDuration() {
    return this == SECONDS || this == MILLISECONDS || this == MICROSECONDS || this == NANOSECONDS;
  }

  /** The value of the field at a {@link #quoted} path. */
  Column of(String path) {
    String nanoseconds = "INTERVAL '0.000001' SECOND * (" + path + " div 1000)";
    return switch (this) {
      case SECONDS -> duration("INTERVAL '1' SECOND * " + path);
      case MILLISECONDS -> duration("INTERVAL '0.001' SECOND * " + path);
      case MICROSECONDS -> duration("INTERVAL '0.000001' SECOND * " + path);
      case NANOSECONDS -> duration(nanoseconds);
      case NANOSECOND_INSTANT -> expr("timestamp_micros(" + path + " div 1000)");
      case NANOSECOND_LOCAL_TIME -> expr("TIMESTAMP_NTZ '1970-01-01 00:00:00' + " + nanoseconds);
      case HALF_FLOAT -> {
        UDF1<byte[], ?> decode = bytes -> bytes == null ? null : halfFloat(bytes);
        yield udf(decode, DataTypes.DoubleType).apply(expr(path));
      }
      case UNTYPED -> lit(null);
    };
  }

  /** A name as one step of a path in SQL. */
  static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  private static Column duration(String sql) {
    return expr(sql).cast(DataTypes.createDayTimeIntervalType());
  }

  /** IEEE 754's binary16, low byte first. The JDK decodes it only from Java 20. */
  private static double halfFloat(byte[] bytes) {
    int exponent = (bytes[1] >> 2) & 31;
    int fraction = ((bytes[1] & 3) << 8) | (bytes[0] & 255);
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bytes[1] < 0 ? -size : size;
  }
}
