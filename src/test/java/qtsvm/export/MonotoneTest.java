package qtsvm.export;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnxruntime.OrtException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import qtsvm.export.OnnxFormat.Inputs;
import qtsvm.scorer.Scorer;
import qtsvm.spark.ColumnPreparer;
import qtsvm.spark.QuadraticTwinSVC;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.spark.TableClassifier;
import qtsvm.spark.TableClassifierModel;
import qtsvm.testing.Spark;

/** Random rows are swept along a constrained column, with no tolerance for a step the wrong way. */
class MonotoneTest {
  private static final StructType SCHEMA =
      StructType.fromDDL("overdue double, income double, age double, trade string, label int");
  private static final List<String> TRADES = List.of("builder", "clerk", "nurse", "unseen", "");
  private static final int SWEEPS = 60;
  private static final int STEPS = 80;

  @Test
  void theProbabilityKeepsItsDirectionsInSparkAndBothExportsAndAfterRetraining() throws Exception {
    TableClassifier estimator =
        new TableClassifier()
            .setClassifier(new QuadraticTwinSVC().setMaxLayers(40))
            .setIncreasingCols(new String[] {"overdue"})
            .setDecreasingCols(new String[] {"income"});
    TableClassifierModel first = estimator.fit(loans(1, 0));
    TableClassifierModel later = estimator.setInitialModel(first).fit(loans(2, 3));

    assertThat(later.summary().layers()).isGreaterThan(first.summary().layers());
    for (PipelineModel model : List.of(first, later)) {
      for (double[] chances : chances(model, sweeps())) {
        double[] rises = rises(chances);
        assertThat(DoubleStream.of(rises).min().orElseThrow()).isGreaterThanOrEqualTo(0);
        // A constant would be monotone too.
        assertThat(DoubleStream.of(rises).sum() / SWEEPS).isGreaterThan(0.2);
      }
    }
  }

  @Test
  void withoutConstraintsTheSameRowsGiveStepsTheWrongWay() throws Exception {
    var quick = new QuadraticTwinSVC().setAutoTune(false).setMaxLayers(10);
    PipelineModel free = new TableClassifier().setClassifier(quick).fit(loans(1, 0));

    double[] rises = rises(chances(free, sweeps()).get(0));

    assertThat(DoubleStream.of(rises).min().orElseThrow()).isLessThan(-0.01);
  }

  /** The risk follows the constraints on the whole, with waves against them. */
  private static Dataset<Row> loans(int seed, double slump) {
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < 2_000; row++) {
      double overdue = 6 * random.nextDouble();
      double income = random.nextGaussian();
      double age = random.nextGaussian();
      int trade = random.nextInt(3);
      double logit = 0.7 * (overdue - 3) + 2 * Math.sin(2 * overdue) - income * (1 + age);
      logit += age * age - 1 + (trade == 0 ? slump : 0);
      int label = random.nextDouble() < 1 / (1 + Math.exp(-logit)) ? 1 : 0;
      rows.add(
          RowFactory.create(overdue, row % 10 == 0 ? null : income, age, TRADES.get(trade), label));
    }
    return Spark.session().createDataFrame(rows, SCHEMA);
  }

  /** Even sweeps raise the months overdue, and odd ones lower the income, far past training's. */
  private static List<Row> sweeps() {
    Random random = new Random(3);
    List<Row> rows = new ArrayList<>();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      double[] cells = {6 * random.nextDouble(), random.nextGaussian(), random.nextGaussian()};
      cells[random.nextInt(3)] *= new double[] {1, 1, 100, Double.NaN}[random.nextInt(4)];
      String trade = TRADES.get(random.nextInt(TRADES.size()));
      double[] steps = random.doubles(STEPS, -4, 4).sorted().toArray();
      steps[0] = -1e9;
      steps[STEPS - 1] = 1e9;
      for (double step : steps) {
        cells[sweep % 2] = sweep % 2 == 0 ? 3 + step : -step;
        rows.add(RowFactory.create(cells[0], cells[1], cells[2], trade, 0));
      }
    }
    return rows;
  }

  private static double[] rises(double[] chances) {
    return IntStream.range(0, chances.length)
        .filter(i -> i % STEPS > 0)
        .mapToDouble(i -> chances[i] - chances[i - 1])
        .toArray();
  }

  /** The probabilities of label 1 from Spark, the scorer and ONNX Runtime. */
  private static List<double[]> chances(PipelineModel model, List<Row> rows)
      throws IOException, OrtException {
    var exported =
        new ExportedModel(
            ((ColumnPreparer) model.stages()[0]).learnt(),
            ((QuadraticTwinSVCModel) model.stages()[1]).classifier(),
            new double[0]);
    Scorer scorer = Scorer.load(new ByteArrayInputStream(JsonFormat.write(exported)));
    Onnx onnx =
        Onnx.run(
            OnnxFormat.write(exported, Inputs.COLUMNS).bytes(),
            Map.of(
                "overdue", rows.stream().mapToDouble(row -> row.getDouble(0)).toArray(),
                "income", rows.stream().mapToDouble(row -> row.getDouble(1)).toArray(),
                "age", rows.stream().mapToDouble(row -> row.getDouble(2)).toArray(),
                "trade", rows.stream().map(row -> row.getString(3)).toArray(String[]::new)));
    return List.of(
        model.transform(Spark.session().createDataFrame(rows, SCHEMA)).collectAsList().stream()
            .mapToDouble(row -> row.<Vector>getAs("probability").apply(1))
            .toArray(),
        rows.stream().mapToDouble(row -> scorer.score(cells(row)).probabilities()[1]).toArray(),
        Arrays.stream(onnx.probabilities()).mapToDouble(row -> row[1]).toArray());
  }

  private static Map<String, Object> cells(Row row) {
    return Map.of(
        "overdue", row.get(0), "income", row.get(1), "age", row.get(2), "trade", row.get(3));
  }
}
