package qtsvm.table.io;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.sources.DataSourceRegister;
import qtsvm.table.io.files.DataFile;
import qtsvm.table.io.files.Locations;

/** The table formats whose folders keep deleted rows, so that only their own readers read them. */
enum Lake {
  DELTA("Delta", "_delta_log", "io.delta:delta-spark"),
  ICEBERG("Iceberg", "metadata", "org.apache.iceberg:iceberg-spark-runtime"),
  HUDI("Hudi", ".hoodie", "org.apache.hudi:hudi-spark-bundle");

  private final String title;
  private final String marker;
  private final String artifact;

  Lake(String title, String marker, String artifact) {
    this.title = title;
    this.marker = marker;
    this.artifact = artifact;
  }

  /** The format of the table whose folder this is. */
  static Optional<Lake> at(Configuration hadoop, Path folder) {
    return Stream.of(values()).filter(lake -> lake.owns(hadoop, folder)).findFirst();
  }

  /** Refuses files that belong to such a table. */
  static void requireNoneAround(Configuration hadoop, List<DataFile> files) {
    Set<Path> seen = new HashSet<>();
    for (DataFile file : files) {
      for (Path folder = file.path().getParent();
          folder != null && seen.add(folder);
          folder = folder.getParent()) {
        Optional<Lake> lake = at(hadoop, folder);
        if (lake.isPresent()) {
          throw new IllegalArgumentException(
              "%s belongs to the %s table %s, and may hold deleted rows: give the table's folder alone"
                  .formatted(file.name(), lake.get().title, Locations.display(folder)));
        }
      }
    }
  }

  /** The table's live rows. */
  Dataset<Row> read(SparkSession spark, Path folder) {
    String format = name().toLowerCase(Locale.ROOT);
    if (ServiceLoader.load(DataSourceRegister.class).stream()
        .noneMatch(source -> source.get().shortName().equals(format))) {
      throw new IllegalArgumentException(
          ("%s is a table of %s, whose files may hold deleted rows, and its reader is not on the class path: add %s for"
                  + " Spark %s, with spark-submit's --packages or in QTSVM_CLASSPATH, or save the table as plain Parquet")
              .formatted(Locations.display(folder), title, artifact, spark.version()));
    }
    return spark.read().format(format).load(folder.toString());
  }

  private boolean owns(Configuration hadoop, Path folder) {
    try {
      FileSystem files = Locations.fileSystem(hadoop, folder);
      Path log = new Path(folder, marker);
      return files.exists(log)
          && (this != ICEBERG
              || files.listStatus(log, file -> file.getName().contains(".metadata.json")).length
                  > 0);
    } catch (IOException forbidden) {
      return false; // The user may read a folder and not those above it.
    }
  }
}
