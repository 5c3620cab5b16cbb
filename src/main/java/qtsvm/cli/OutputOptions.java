package qtsvm.cli;

import java.util.List;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Option;
import qtsvm.cli.steps.Destination;
import qtsvm.table.io.Tables;

/** The file that a command writes. */
final class OutputOptions {
  @Option(names = "--output", required = true, paramLabel = "FILE", description = "Where to write.")
  private String path;

  @Option(names = "--overwrite", description = "Replace the file if it exists.")
  private boolean overwrite;

  String path() {
    return path;
  }

  /** Refuses, before any work is done, to replace what it should not, such as the inputs. */
  Destination file(Main main, List<String> inputs) {
    return Destination.file(main.hadoop(), path, overwrite, () -> files(main, inputs));
  }

  /** As {@link #file}, for rows, which may also go to a folder. */
  Destination rows(Main main, List<String> inputs) {
    return Destination.rows(main.hadoop(), path, overwrite, () -> files(main, inputs));
  }

  private static List<Path> files(Main main, List<String> inputs) {
    return inputs.isEmpty() ? List.of() : Tables.files(main.access(), inputs);
  }
}
