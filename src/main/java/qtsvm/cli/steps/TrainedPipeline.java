package qtsvm.cli.steps;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.SparkSession;
import qtsvm.spark.ColumnPreparer;
import qtsvm.spark.LabelDecoder;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.spark.TableClassifier;
import qtsvm.spark.internal.saving.StageReader;
import qtsvm.table.io.files.Listing;
import qtsvm.table.io.files.Locations;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.VectorInput;
import qtsvm.table.prepare.Vocabulary;
import qtsvm.table.survey.Survey;

/** What {@code train} makes. On disk it is a PipelineModel of three stages. */
public record TrainedPipeline(Preparation preparation, QuadraticTwinSVCModel classifier) {

  /** Fits the classifier to the labelled rows of a table. */
  public static TrainedPipeline fit(SparkSession spark, Survey survey, TableClassifier estimator) {
    PipelineModel fitted = estimator.fitSurveyed(spark, survey);
    return new TrainedPipeline(survey.preparation(), (QuadraticTwinSVCModel) fitted.stages()[1]);
  }

  public PipelineModel pipeline() {
    List<Transformer> stages =
        List.of(ColumnPreparer.of(preparation), classifier, LabelDecoder.of(preparation));
    return new PipelineModel(Identifiable.randomUID("pipeline"), stages);
  }

  public void save(SparkSession spark, Destination folder) {
    folder.replace(staged -> pipeline().write().session(spark).save(staged.toString()));
  }

  /** Reads the stages' files itself: Spark's loader needs a session, and a job for each stage. */
  public static TrainedPipeline load(Configuration hadoop, String typed, String flag) {
    try {
      Path path = Locations.resolve(hadoop, typed);
      FileSystem files = path.getFileSystem(hadoop);
      if (!files.exists(new Path(path, "stages"))) {
        throw new IllegalArgumentException(
            "%s %s: give %s a folder that `qtsvm train` wrote"
                .formatted(
                    typed, files.exists(path) ? "is not such a model" : "does not exist", flag));
      }
      List<Path> stages =
          Stream.of(files.listStatus(new Path(path, "stages"), stage -> !Listing.isHidden(stage)))
              .map(FileStatus::getPath)
              .sorted()
              .toList();
      if (stages.size() != 3 || !stages.get(0).getName().startsWith("0_columnPreparer")) {
        throw new IllegalArgumentException(
            typed
                + " lacks a stage, or is a pipeline that `qtsvm train` did not write: apply it in Spark");
      }
      return new TrainedPipeline(
          stage(ColumnPreparer.read(), files, stages.get(0), typed).learnt(),
          stage(QuadraticTwinSVCModel.read(), files, stages.get(1), typed));
    } catch (IOException e) {
      throw damaged(typed, e);
    }
  }

  /** As {@link #load}, but it also takes a bare model, of one vector and the labels 0, 1, ... */
  public static TrainedPipeline loadAny(Configuration hadoop, String typed, String flag) {
    try {
      Path path = Locations.resolve(hadoop, typed);
      FileSystem files = path.getFileSystem(hadoop);
      if (!files.exists(new Path(path, "metadata")) || files.exists(new Path(path, "stages"))) {
        return load(hadoop, typed, flag);
      }
      QuadraticTwinSVCModel stage = stage(QuadraticTwinSVCModel.read(), files, path, typed);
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
    } catch (IOException e) {
      throw damaged(typed, e);
    }
  }

  private static <T extends Params> T stage(
      MLReader<T> reader, FileSystem files, Path folder, String typed) {
    try {
      return ((StageReader<T>) reader).load(files, folder);
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      throw damaged(typed, e);
    }
  }

  private static IllegalArgumentException damaged(String typed, Exception cause) {
    return new IllegalArgumentException(
        "cannot load the model %s; copy or train it again: %s".formatted(typed, Failure.of(cause)),
        cause);
  }

  /** One for each class, or none. */
  public double[] thresholds() {
    return classifier.isDefined(classifier.thresholds())
        ? classifier.getThresholds()
        : new double[0];
  }
}
