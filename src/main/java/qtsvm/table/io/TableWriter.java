package qtsvm.table.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import qtsvm.table.io.files.Locations;
import qtsvm.table.io.files.SparkAccess;
import qtsvm.table.io.text.CsvLine;

/**
 * Writes rows in order, with Spark's writers.
 *
 * @param folder whether the result stays a folder of parts, and is not made one file
 */
public record TableWriter(TableWriter.Kind kind, boolean gzip, boolean folder) {
  /** The driver writes a CSV of up to this size sooner than Spark SQL starts. */
  private static final long MOST_CELLS_ON_DRIVER = 100_000;

  /** The formats that can be written. */
  public enum Kind {
    CSV,
    TSV,
    JSONL,
    PARQUET
  }

  /**
   * The writer that a file's extension asks for: CSV unless it names another. A slash at the end
   * asks for a folder.
   */
  public static TableWriter forName(String file) {
    String name = StringUtils.stripEnd(file.toLowerCase(Locale.ROOT), "/");
    boolean gzip = name.endsWith(".gz");
    name = name.replaceFirst("\\.gz$", "");
    Kind kind =
        switch (name.substring(name.lastIndexOf('.') + 1)) {
          case "tsv", "tab" -> Kind.TSV;
          case "jsonl", "ndjson", "json" -> Kind.JSONL;
          case "parquet" -> Kind.PARQUET;
          case "xls", "xlsx", "ods", "zip", "bz2", "zst", "arff", "orc", "avro" ->
              throw new IllegalArgumentException(
                  "cannot write " + file + ": end the name in .csv, .tsv, .jsonl or .parquet");
          default -> Kind.CSV;
        };
    if (gzip && kind == Kind.PARQUET) {
      throw new IllegalArgumentException(
          "cannot write " + file + ": Parquet compresses itself, so leave out .gz");
    }
    return new TableWriter(kind, gzip, file.endsWith("/"));
  }

  /** Whether the format tells numbers from text. */
  public boolean isTyped() {
    return kind == Kind.JSONL || kind == Kind.PARQUET;
  }

  /** Writes {@code count} rows as a new file or folder. */
  public void write(
      SparkAccess spark, StructType schema, JavaRDD<Row> rows, long count, Path target)
      throws IOException {
    if (folder) {
      writeParts(spark.session(), schema, rows, target);
      return;
    }
    FileSystem files = Locations.fileSystem(spark.hadoop(), target);
    if (!isTyped() && !gzip && count * schema.length() <= MOST_CELLS_ON_DRIVER) {
      List<String> lines = delimited(schema, rows).collect();
      try (OutputStream out = files.create(target)) {
        out.write((String.join("\n", lines) + "\n").getBytes(UTF_8));
      }
      return;
    }
    Path parts = target.suffix("-parts");
    // Spark cannot write one file from many tasks. Text and gzip can be joined end to end.
    try (OutputStream out = files.create(target)) {
      writeParts(spark.session(), schema, rows, parts);
      for (Path part : inOrder(files, parts)) {
        try (InputStream in = files.open(part)) {
          in.transferTo(out);
        }
      }
    } finally {
      files.delete(parts, true);
    }
  }

  /** The options overrule the cluster's defaults, which would split or compress the parts. */
  private void writeParts(SparkSession spark, StructType schema, JavaRDD<Row> rows, Path parts) {
    if (kind == Kind.PARQUET) {
      Dataset<Row> table = spark.createDataFrame(rows, schema);
      (folder ? table.write() : table.coalesce(1).write().option("maxRecordsPerFile", 0))
          .parquet(parts.toString());
      return;
    }
    Dataset<String> lines =
        kind == Kind.JSONL
            ? spark.createDataFrame(rows, schema).toJSON()
            : spark.createDataset(delimited(schema, rows).rdd(), Encoders.STRING());
    lines
        .write()
        .option("maxRecordsPerFile", 0)
        .option("compression", gzip ? "gzip" : "none")
        .text(parts.toString());
  }

  private JavaRDD<String> delimited(StructType schema, JavaRDD<Row> rows) {
    char delimiter = kind == Kind.TSV ? '\t' : ',';
    String header = CsvLine.of(RowFactory.create((Object[]) schema.fieldNames()), delimiter);
    boolean headerInEach = folder;
    return rows.map(row -> CsvLine.of(row, delimiter))
        .mapPartitionsWithIndex(
            (part, lines) ->
                part == 0 || headerInEach
                    ? IteratorUtils.chainedIterator(List.of(header).iterator(), lines)
                    : lines,
            true);
  }

  private static List<Path> inOrder(FileSystem files, Path parts) throws IOException {
    return Arrays.stream(files.listStatus(parts, path -> path.getName().startsWith("part-")))
        .map(FileStatus::getPath)
        .sorted(
            Comparator.comparingInt((Path path) -> path.getName().length())
                .thenComparing(Path::getName))
        .toList();
  }
}
