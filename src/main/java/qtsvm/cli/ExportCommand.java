package qtsvm.cli;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;
import qtsvm.cli.steps.Destination;
import qtsvm.cli.steps.Failure;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.export.ExportedModel;
import qtsvm.export.JsonFormat;
import qtsvm.export.OnnxFormat;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.table.io.files.Locations;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.VectorInput;
import qtsvm.table.prepare.Vocabulary;

@Command(
    name = "export",
    description = {
      "Write a model as one file that scores rows without Spark.",
      "JSON is for qtsvm.scorer.Scorer, which needs only this jar, and ONNX for ONNX Runtime. Both"
          + " carry the column preparation, the labels and the thresholds. --model may also be a"
          + " QuadraticTwinSVCModel that a Spark job saved."
    },
    footerHeading = "%nExample:%n",
    footer = "  qtsvm export --model loans.model --format onnx --output loans.onnx")
final class ExportCommand implements Runnable {
  private enum Format {
    JSON,
    ONNX
  }

  @Spec private CommandSpec spec;
  @ParentCommand private Main main;
  @Mixin private ModelOption model;

  @Option(
      names = "--format",
      required = true,
      paramLabel = "json|onnx",
      description = "The kind of file.")
  private Format format;

  @Mixin private OutputOptions output;

  @Option(
      names = "--prepared",
      description = "For ONNX: take one matrix of prepared features, not an input for each column.")
  private boolean prepared;

  @Override
  public void run() {
    if (prepared && format != Format.ONNX) {
      throw new ParameterException(
          spec.commandLine(), "--prepared is for ONNX: a JSON export takes prepared rows anyway");
    }
    Destination file = output.file(main, List.of());
    TrainedPipeline saved = load();
    ExportedModel exported =
        new ExportedModel(saved.preparation(), saved.classifier().classifier(), saved.thresholds());
    byte[] bytes = format == Format.JSON ? JsonFormat.write(exported) : onnx(exported);
    file.write(out -> out.write(bytes));
    main.out().printf("wrote the model as %s to %s%n", format, file);
  }

  private byte[] onnx(ExportedModel exported) {
    OnnxFormat.Result result =
        OnnxFormat.write(
            exported, prepared ? OnnxFormat.Inputs.FEATURES : OnnxFormat.Inputs.COLUMNS);
    result.notices().forEach(main::notice);
    return result.bytes();
  }

  private TrainedPipeline load() {
    Configuration hadoop = main.spark().sparkContext().hadoopConfiguration();
    try {
      Path path = Locations.resolve(hadoop, model.path());
      FileSystem files = Locations.fileSystem(hadoop, path);
      if (files.exists(new Path(path, "metadata")) && !files.exists(new Path(path, "stages"))) {
        return loadStage(path);
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
    return model.load(main.spark());
  }

  /** A model from the Spark API takes one vector, and its labels are 0, 1, ... */
  private TrainedPipeline loadStage(Path path) {
    QuadraticTwinSVCModel stage;
    try {
      stage = QuadraticTwinSVCModel.read().session(main.spark()).load(path.toString());
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw unreadable(e);
    }
    List<String> labels =
        IntStream.range(0, stage.numClasses()).mapToObj(Integer::toString).toList();
    Preparation preparation =
        new Preparation(
            List.of(new VectorInput(stage.getFeaturesCol(), stage.numFeatures(), 0, false, true)),
            stage.getLabelCol(),
            new Vocabulary(labels, labels),
            Notation.PLAIN,
            List.of(stage.getFeaturesCol(), stage.getLabelCol()));
    return new TrainedPipeline(preparation, stage);
  }

  private IllegalArgumentException unreadable(Exception cause) {
    return new IllegalArgumentException(
        "cannot load %s as a QuadraticTwinSVCModel: %s".formatted(model.path(), Failure.of(cause)),
        cause);
  }
}
