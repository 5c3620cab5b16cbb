package qtsvm.bench.large;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.SparkSession;
import qtsvm.bench.support.DataSet;
import qtsvm.bench.support.Split;
import qtsvm.bench.support.Usage;
import qtsvm.spark.TableClassifier;
import qtsvm.spark.TableClassifierModel;

/** A default fit under spark-submit. It prints the numbers of {@link #COLUMNS}. */
public final class OnCluster {
  static final List<String> COLUMNS =
      List.of(
          "AUC",
          "Layers",
          "Fit, s",
          "Jobs",
          "Largest task result, MB",
          "Cached, MB",
          "Driver's heap, MB");

  private OnCluster() {}

  /** Takes the name and the file of a table of two classes. */
  public static void main(String[] arguments) throws IOException, TimeoutException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      Split split =
          Trial.of(new DataSet("large", arguments[0], Path.of(arguments[1])), Split.TRUTH)
              .read(spark);
      TableClassifierModel[] model = new TableClassifierModel[1];
      long start = System.nanoTime();
      Usage usage =
          Usage.of(
              spark.sparkContext(),
              () ->
                  model[0] =
                      new TableClassifier()
                          .setLabelCol(Split.TRUTH)
                          .fit(split.training().drop(Split.NOISY)));
      double seconds = (System.nanoTime() - start) / 1e9;
      double[] figures = new double[Trial.FIGURES];
      OurFit.test(model[0], split.test(), figures);
      DoubleStream.of(
              figures[Trial.SCORE],
              model[0].summary().layers(),
              seconds,
              usage.jobs(),
              usage.taskBytes() / Usage.MB,
              usage.memoryBytes() / Usage.MB,
              usage.heapBytes() / Usage.MB)
          .forEach(System.out::println);
    }
  }
}
