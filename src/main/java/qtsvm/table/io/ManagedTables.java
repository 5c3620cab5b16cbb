package qtsvm.table.io;

import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Table;
import qtsvm.table.io.files.Format;
import qtsvm.table.io.files.Locations;
import qtsvm.table.io.files.SparkAccess;

/** Reads the tables that Spark knows as a whole: those of its catalog, and of a {@link Lake}. */
final class ManagedTables {
  private static final Pattern NAME = Pattern.compile("(\\w+|`[^`]+`)(\\.(\\w+|`[^`]+`)){0,2}");

  private ManagedTables() {}

  /** The table, unless the argument stands for plain files. A path wins over a table's name. */
  static Optional<Dataset<Row>> find(SparkAccess spark, String typed, @Nullable Format format) {
    Configuration hadoop = spark.hadoop();
    try {
      Path path = Locations.resolve(hadoop, typed);
      if (format != Format.TABLE && Locations.fileSystem(hadoop, path).exists(path)) {
        return Lake.at(hadoop, path).map(lake -> lake.read(spark.session(), path));
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + typed + ": " + e.getMessage(), e);
    }
    if (isInCatalog(spark, typed)) {
      return Optional.of(spark.session().table(typed));
    }
    if (format == Format.TABLE) {
      throw new IllegalArgumentException(
          typed + " is not in Spark's catalog: check the name and the catalog's configuration");
    }
    return Optional.empty();
  }

  /** Which of the table's columns say where a row is stored. */
  static Table.Hints hints(SparkSession spark, String typed, Dataset<Row> rows) {
    Set<String> indices =
        Stream.of(rows.columns())
            .filter(name -> name.startsWith("_hoodie_"))
            .collect(Collectors.toSet());
    Set<String> folders = new HashSet<>();
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    try {
      Path path = Locations.resolve(hadoop, typed);
      Optional<Lake> lake = Lake.at(hadoop, path);
      if (lake.isPresent()) {
        folders.addAll(lake.get().partitionColumns(spark, path));
      } else {
        spark.catalog().listColumns(typed).collectAsList().stream()
            .filter(column -> column.isPartition())
            .forEach(column -> folders.add(column.name()));
      }
    } catch (AnalysisException | IOException e) {
      throw new IllegalArgumentException("cannot read " + typed + ": " + e.getMessage(), e);
    }
    return Table.Hints.of(indices, folders);
  }

  private static boolean isInCatalog(SparkAccess spark, String typed) {
    try {
      return NAME.matcher(typed).matches() && spark.session().catalog().tableExists(typed);
    } catch (Exception noName) { // Such as 2024.01.csv. Scala throws checked exceptions undeclared.
      return false;
    }
  }
}
