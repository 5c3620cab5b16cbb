package qtsvm.table.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Limits;
import qtsvm.table.Table;
import qtsvm.table.io.files.DataFile;
import qtsvm.table.io.files.Format;
import qtsvm.table.io.files.Listing;
import qtsvm.table.io.files.Locations;
import qtsvm.table.io.files.ReadOptions;

/** Reads Parquet and ORC files with Spark's readers. */
record ColumnarReader(SparkSession spark, Format format) {
  /** Spark reads the largest file first. Keeping the order takes a query plan for each file. */
  private static final int MOST_FILES_IN_ORDER = 64;

  static Table read(
      SparkSession spark,
      Format format,
      List<DataFile> files,
      ReadOptions options,
      Consumer<String> notices) {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    Lake.requireNoneAround(hadoop, files);
    boolean few = files.size() <= MOST_FILES_IN_ORDER;
    for (DataFile file : few ? files : files.subList(0, 1)) {
      if (file.columnar(hadoop) != format) {
        throw new IllegalArgumentException(
            "%s is not a whole %s file: write it again, or leave it out"
                .formatted(file.name(), format == Format.ORC ? "ORC" : "Parquet"));
      }
    }
    ParquetFooter footer =
        format == Format.ORC ? ParquetFooter.NONE : ParquetFooter.of(spark, files.get(0), notices);
    ColumnarReader reader = new ColumnarReader(spark, format);
    // Spark finds the NAME=VALUE folders below one root at a time.
    Dataset<Row> all =
        files.stream()
            .collect(
                Collectors.groupingBy(
                    ColumnarReader::base, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(group -> reader.load(group, footer.readable()))
            .reduce((some, more) -> some.unionByName(more, true))
            .orElseThrow();
    Limits.requireColumns(all.schema().length(), files.get(0).name());
    Set<String> folders =
        files.stream()
            .flatMap(file -> file.partition().keySet().stream())
            .collect(Collectors.toSet());
    Table table =
        Table.of(
            footer.withTimes(all), options.notation(), Table.Hints.of(footer.indices(), folders));
    if (!few) {
      notices.accept("of more than " + MOST_FILES_IN_ORDER + " files, Spark chooses the order");
    }
    if (!few || files.size() == 1) {
      return table;
    }
    return table.withRows(
        files.stream()
            .map(
                file ->
                    footer
                        .withTimes(reader.load(List.of(file), all.schema()).to(all.schema()))
                        .javaRDD())
            .reduce(JavaRDD::union)
            .orElseThrow());
  }

  private Dataset<Row> load(List<DataFile> files, @Nullable StructType schema) {
    DataFrameReader reader =
        spark.read().format(format.name().toLowerCase(Locale.ROOT)).option("mergeSchema", true);
    base(files.get(0)).ifPresent(base -> reader.option("basePath", base.toString()));
    return Locations.load(
        schema == null ? reader : reader.schema(schema),
        files.stream().map(this::visible).toList());
  }

  private static Optional<Path> base(DataFile file) {
    return file.partition().isEmpty() ? Optional.empty() : Optional.of(new Path(file.root()));
  }

  /** Spark skips a name such as _d.parquet even when it is asked for it, so it gets a link. */
  private Path visible(DataFile file) {
    if (!Listing.isHidden(file.path())) {
      return file.path();
    }
    if (!spark.sparkContext().isLocal() || !"file".equals(file.uri().getScheme())) {
      throw new IllegalArgumentException(
          "Spark skips " + file.name() + " for the _ or . at the start of its name: rename it");
    }
    try {
      var scratch = Files.createTempDirectory("qtsvm");
      var link = scratch.resolve("data");
      scratch.toFile().deleteOnExit();
      link.toFile().deleteOnExit();
      return new Path(Files.createSymbolicLink(link, Paths.get(file.uri().getPath())).toUri());
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }
}
