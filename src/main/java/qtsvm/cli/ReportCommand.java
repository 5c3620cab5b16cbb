package qtsvm.cli;

import java.util.List;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;
import qtsvm.cli.steps.Destination;
import qtsvm.cli.steps.ReportWriter;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.table.prepare.Text;

@Command(
    name = "report",
    description = {
      "Show a model on labelled rows, as one HTML page that works offline.",
      "It has the metrics, ROC and calibration curves, the surfaces, the strongest features and"
          + " interactions, the settings, and the most suspect labels with some of their cells."
    },
    footerHeading = "%nExample:%n",
    footer = "  qtsvm report held-out.csv --model loans.model --output loans.html")
final class ReportCommand implements Runnable {
  @ParentCommand private Main main;
  @Mixin private ModelOption model;
  @Mixin private OutputOptions output;
  @Mixin private DataOptions data;

  @Override
  public void run() {
    Destination file = output.file(main, data.paths());
    TrainedPipeline saved = model.load(main);
    ReportWriter.write(name(data.paths()), saved, data.encode(main, saved, true), file);
    main.out().println("wrote the report to " + file);
  }

  /** Without the folders: a page gets passed on, and a path may hold a host or a password. */
  private static String name(List<String> paths) {
    return Text.list(
        paths.stream()
            .map(path -> FilenameUtils.getName(StringUtils.stripEnd(path, "/")))
            .toList());
  }
}
