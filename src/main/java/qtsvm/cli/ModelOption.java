package qtsvm.cli;

import picocli.CommandLine.Option;
import qtsvm.cli.steps.TrainedPipeline;

/** The model that a command applies. */
final class ModelOption {
  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      description = "The folder that `qtsvm train` wrote.")
  private String path;

  String path() {
    return path;
  }

  TrainedPipeline load(Main main) {
    return TrainedPipeline.load(main.hadoop(), path, "--model");
  }
}
