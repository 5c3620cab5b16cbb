package qtsvm.cli.steps;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.SparkSession;
import qtsvm.spark.ColumnPreparer;
import qtsvm.spark.LabelDecoder;
import qtsvm.spark.QuadraticTwinSVC;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.spark.TableClassifier;
import qtsvm.table.io.files.Locations;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.Survey;

/** What {@code train} makes. On disk it is a PipelineModel of three stages. */
public record TrainedPipeline(Preparation preparation, QuadraticTwinSVCModel classifier) {

  /** Fits the classifier to the labelled rows of a table. */
  public static TrainedPipeline fit(SparkSession spark, Survey survey, QuadraticTwinSVC settings) {
    PipelineModel fitted = new TableClassifier().setClassifier(settings).fitSurveyed(spark, survey);
    return new TrainedPipeline(survey.preparation(), (QuadraticTwinSVCModel) fitted.stages()[1]);
  }

  public void save(SparkSession spark, Destination folder) {
    List<Transformer> stages =
        List.of(ColumnPreparer.of(preparation), classifier, LabelDecoder.of(preparation));
    PipelineModel pipeline = new PipelineModel(Identifiable.randomUID("pipeline"), stages);
    folder.replace(staged -> pipeline.write().session(spark).save(staged.toString()));
  }

  public static TrainedPipeline load(SparkSession spark, String typed) {
    Transformer[] stages = pipeline(spark, typed).stages();
    if (stages.length == 3
        && stages[0] instanceof ColumnPreparer preparer
        && stages[1] instanceof QuadraticTwinSVCModel classifier) {
      return new TrainedPipeline(preparer.learnt(), classifier);
    }
    throw new IllegalArgumentException(
        typed + " is a pipeline that `qtsvm train` did not write: apply it in Spark");
  }

  private static PipelineModel pipeline(SparkSession spark, String typed) {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    try {
      Path path = Locations.resolve(hadoop, typed);
      FileSystem files = Locations.fileSystem(hadoop, path);
      if (!files.exists(new Path(path, "stages"))) {
        throw new IllegalArgumentException(
            "%s %s: give --model a folder that `qtsvm train` wrote"
                .formatted(typed, files.exists(path) ? "is not such a model" : "does not exist"));
      }
      boolean readsAsGlob = path.toUri().getPath().matches(".*[\\[\\]{}*?\\\\,:].*");
      return readsAsGlob && spark.sparkContext().isLocal()
          ? loadCopy(spark, files, path, typed)
          : read(spark, path.toString(), typed);
    } catch (IOException e) {
      throw damaged(typed, e);
    }
  }

  /** Spark's loader takes brackets and commas in a path for a pattern. */
  private static PipelineModel loadCopy(
      SparkSession spark, FileSystem files, Path path, String typed) throws IOException {
    File scratch = Files.createTempDirectory("qtsvm").toFile();
    try {
      File copy = new File(scratch, "model");
      FileUtil.copy(files, path, copy, false, spark.sparkContext().hadoopConfiguration());
      return read(spark, new Path(copy.toURI()).toString(), typed);
    } finally {
      FileUtils.deleteQuietly(scratch);
    }
  }

  private static PipelineModel read(SparkSession spark, String path, String typed) {
    try {
      return PipelineModel.read().session(spark).load(path);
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
