package qtsvm.bench.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import qtsvm.testing.Table;

/** A file in one of the data folder's folders. */
public record DataSet(String folder, String name, Path file) {
  private static final String SUFFIX = "\\.(csv(\\.gz)?|parquet)$";

  /** Lies among the tables, and lists what classifiers score on them. */
  private static final String SCORES = "peers.csv";

  /** The sets of a folder by name, with numbers in order; none if there is no such folder. */
  public static List<DataSet> in(Path data, String folder) {
    if (!Files.isDirectory(data.resolve(folder))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(data.resolve(folder))) {
      return files
          .filter(file -> file.toString().matches(".*" + SUFFIX) && !file.endsWith(SCORES))
          .map(file -> new DataSet(folder, withoutSuffix(file.getFileName().toString()), file))
          .sorted(Comparator.comparing(set -> set.name.replaceAll("(?<=\\D)(\\d)(?!\\d)", "0$1")))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A file's name or path, less its suffix. */
  public static String withoutSuffix(String file) {
    return file.replaceAll(SUFFIX, "");
  }

  /** Such as {@code paper/blood}. */
  public String id() {
    return folder + "/" + name;
  }

  /** Reads the file. */
  public Table read() {
    return Table.read(file);
  }
}
