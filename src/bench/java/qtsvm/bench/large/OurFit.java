package qtsvm.bench.large;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.lit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import qtsvm.bench.support.Split;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.spark.TableClassifier;
import qtsvm.spark.TableClassifierModel;
import qtsvm.testing.Ranks;
import qtsvm.testing.Spark;

/** This library with nothing set, from a cached DataFrame of the table's own columns. */
final class OurFit {
  private static final String TARGET = "target";

  /** The rows of an untimed first fit, which lets the JVM compile the hot loops. */
  private static final int WARM_UP_ROWS = 120_000;

  private static final int WARM_UP_LAYERS = 30;

  private boolean warm;

  /** Notes when the first job of the layers ends, which is when the next begins. */
  private static final class FirstLayer extends SparkListener {
    private volatile long millis;

    @Override
    public void onJobStart(SparkListenerJobStart start) {
      if (millis == 0
          && start.properties().getProperty("spark.job.description", "").contains("layer ")) {
        millis = start.time();
      }
    }
  }

  /** The numbers that {@link Trial} lists. */
  double[] measure(Trial trial) {
    SparkSession spark = Spark.session();
    Split split = trial.read(spark);
    Dataset<Row> training =
        split.training().withColumn(TARGET, col(trial.column())).drop(Split.TRUTH, Split.NOISY);
    TableClassifier estimator = new TableClassifier().setLabelCol(TARGET);
    if (trial.split().equals("time")) {
      estimator.setTimeCol(Trial.timeColumn(training));
    } else if (trial.split().equals("group")) {
      estimator.setGroupCol(Trial.GROUP);
    }
    if (!warm) {
      warm = true;
      estimator
          .copy(new ParamMap().put(estimator.maxLayers(), WARM_UP_LAYERS))
          .fit(training.limit(WARM_UP_ROWS).repartition(2));
    }
    if (trial.maxLayers() != Trial.ALL) {
      estimator.set(estimator.maxLayers(), trial.maxLayers());
    }
    FirstLayer first = new FirstLayer();
    spark.sparkContext().addSparkListener(first);
    long start = System.currentTimeMillis();
    PipelineModel pipeline = estimator.fit(training);
    double[] figures = new double[Trial.FIGURES];
    figures[Trial.SECONDS] = (System.currentTimeMillis() - start) / 1e3;
    spark.sparkContext().removeSparkListener(first);
    figures[Trial.SECONDS_BEFORE_LAYERS] =
        first.millis == 0 ? Double.NaN : (first.millis - start) / 1e3;
    var summary = ((QuadraticTwinSVCModel) pipeline.stages()[1]).summary();
    figures[Trial.LAYERS] = summary.layers();
    figures[Trial.TRAINING_ROWS] = summary.rows();
    figures[Trial.HELD_OUT_LOSS] = Arrays.stream(summary.heldOutLoss()).min().orElse(Double.NaN);
    test(pipeline, split.test(), figures);
    audit(pipeline, trial, training, figures);
    split.training().unpersist(true);
    split.test().unpersist(true);
    return figures;
  }

  static void test(PipelineModel pipeline, Dataset<Row> test, double[] figures) {
    Dataset<Row> scoring = pipeline.transform(test).select("probability", Split.TRUTH);
    List<Row> scored = scoring.collectAsList();
    long start = System.nanoTime();
    scoring.write().format("noop").mode("overwrite").save();
    figures[Trial.SCORING_SECONDS] = (System.nanoTime() - start) / 1e9;
    // Classes are numbered in the order of their values, so a label is its own index.
    int[] labels = scored.stream().mapToInt(row -> row.<Number>getAs(1).intValue()).toArray();
    List<Vector> probabilities = scored.stream().map(row -> row.<Vector>getAs(0)).toList();
    figures[Trial.LOG_LOSS] =
        IntStream.range(0, labels.length)
                .mapToDouble(r -> -Math.log(probabilities.get(r).apply(labels[r])))
                .sum()
            / labels.length;
    figures[Trial.SCORE] =
        100
            * (probabilities.get(0).size() == 2
                ? Ranks.auc(
                    probabilities.stream().mapToDouble(each -> each.apply(1)).toArray(), labels)
                : IntStream.range(0, labels.length)
                        .filter(r -> probabilities.get(r).argmax() == labels[r])
                        .count()
                    / (double) labels.length);
  }

  /** The share of suspects, in percent, among about 200,000 of the training rows. */
  private static void audit(
      PipelineModel pipeline, Trial trial, Dataset<Row> training, double[] figures) {
    figures[Trial.SUSPECTS] = Double.NaN;
    figures[Trial.SUSPECTS_OF_A_CLASS] = Double.NaN;
    if (trial.equals(Trial.of(trial.set(), Split.TRUTH))) {
      List<Row> classes =
          TableClassifierModel.of(pipeline)
              .audit(training.sample(Math.min(1, 200_000 / figures[Trial.TRAINING_ROWS]), 1))
              .groupBy(TARGET)
              .agg(count(lit(1)), count_if(col("suspect")))
              .collectAsList();
      figures[Trial.SUSPECTS] =
          100.0
              * classes.stream().mapToLong(row -> row.getLong(2)).sum()
              / classes.stream().mapToLong(row -> row.getLong(1)).sum();
      figures[Trial.SUSPECTS_OF_A_CLASS] =
          classes.stream()
              .mapToDouble(row -> 100.0 * row.getLong(2) / row.getLong(1))
              .max()
              .orElseThrow();
    }
  }
}
