package qtsvm.table.io;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import qtsvm.table.io.files.DataFile;
import qtsvm.table.io.files.Locations;
import qtsvm.table.prepare.Text;

/**
 * What a Parquet file says of itself and Spark passes over or refuses. pandas writes all of it.
 *
 * @param indices the columns that hold a data frame's row index
 * @param times for each column of nanoseconds, the SQL that makes it a timestamp
 * @param readable the columns that Spark can read, or null if it can read them all
 */
record ParquetFooter(
    Set<String> indices, Map<String, String> times, @Nullable StructType readable) {
  static final ParquetFooter NONE = new ParquetFooter(Set.of(), Map.of(), null);

  static ParquetFooter of(SparkSession spark, DataFile file, Consumer<String> notices) {
    spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    FileMetaData footer;
    Set<String> indices = new HashSet<>();
    Configuration hadoop =
        Locations.unchecked(spark.sparkContext().hadoopConfiguration(), file.path());
    try (var reader = ParquetFileReader.open(HadoopInputFile.fromPath(file.path(), hadoop))) {
      footer = reader.getFileMetaData();
      String pandas = footer.getKeyValueMetaData().getOrDefault("pandas", "{}");
      new ObjectMapper()
          .readTree(pandas)
          .path("index_columns")
          .forEach(name -> indices.add(name.asText()));
    } catch (IOException | RuntimeException e) {
      throw file.unreadable(new IOException(e.getMessage(), e));
    }
    var converter = new ParquetToSparkSchemaConverter(spark.sessionState().conf());
    Map<String, String> times = new LinkedHashMap<>();
    List<String> unreadable = new ArrayList<>();
    List<StructField> fields = new ArrayList<>();
    for (Type column : footer.getSchema().getFields()) {
      try {
        fields.add(converter.convert(new MessageType("row", column)).fields()[0]);
      } catch (Exception refused) { // Scala throws checked exceptions undeclared.
        unreadable.add(column.getName());
      }
      if (column.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation time
          && time.getUnit() == TimeUnit.NANOS) {
        times.put(
            column.getName(),
            "%s + INTERVAL '0.000001' SECOND * (`%s` div 1000)"
                .formatted(
                    time.isAdjustedToUTC()
                        ? "timestamp_micros(0)"
                        : "TIMESTAMP_NTZ '1970-01-01 00:00:00'",
                    column.getName().replace("`", "``")));
      }
    }
    if (!unreadable.isEmpty()) {
      notices.accept("left out for a type that Spark cannot read: " + Text.quoteAll(unreadable));
    }
    return new ParquetFooter(
        indices, times, unreadable.isEmpty() ? null : DataTypes.createStructType(fields));
  }

  /** Spark reads nanoseconds only as whole numbers, and its own timestamps end at microseconds. */
  Dataset<Row> withTimes(Dataset<Row> rows) {
    Map<String, Column> columns = new LinkedHashMap<>();
    times.forEach(
        (name, sql) -> {
          if (rows.schema().apply(name).dataType().equals(DataTypes.LongType)) {
            columns.put(name, functions.expr(sql));
          }
        });
    return columns.isEmpty() ? rows : rows.withColumns(columns);
  }
}
