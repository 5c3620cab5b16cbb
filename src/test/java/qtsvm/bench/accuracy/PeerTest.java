package qtsvm.bench.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import qtsvm.bench.support.Frames;
import qtsvm.bench.support.Shape;
import qtsvm.testing.Spark;
import qtsvm.testing.Table;

/** The benchmark's short cut into Spark's linear classifiers gives what their {@code fit} gives. */
@Tag("slow")
class PeerTest {
  private static final int ROWS = 120;
  private static final int SETTING = 1;
  private static final double REG_PARAM = Peer.PENALTIES.get(SETTING) / ROWS;
  private static final double[][] TEST = Shape.ELLIPSES.draw(300, 2).features();

  /** Or else the peers would start their inline Spark, and the other tests would inherit it. */
  @BeforeAll
  static void startSpark() {
    Spark.session();
  }

  @Test
  void linearSvc() {
    Table training = bands(2);
    assertAgrees(
        Peer.LINEAR_SVC, training, new LinearSVC().setRegParam(REG_PARAM).fit(frame(training)));
  }

  @Test
  void logisticRegressionWithTwoClassesAndThree() {
    for (Table training : new Table[] {bands(2), bands(3)}) {
      assertAgrees(
          Peer.LOGISTIC,
          training,
          new LogisticRegression().setRegParam(REG_PARAM).fit(frame(training)));
    }
  }

  private static void assertAgrees(Peer peer, Table training, PredictionModel<Vector, ?> model) {
    int[] expected =
        Arrays.stream(TEST).mapToInt(x -> (int) model.predict(Vectors.dense(x))).toArray();
    assertThat(expected).contains(0, training.classes() - 1);
    assertThat(peer.predict(training, TEST).get(SETTING)).isEqualTo(expected);
  }

  private static Table bands(int classes) {
    double[][] features = Shape.CIRCLES.draw(ROWS, 1).features();
    int[] labels =
        Arrays.stream(features)
            .mapToInt(
                x -> (int) IntStream.range(1, classes).filter(k -> x[0] + x[1] > 2 * k - 3).count())
            .toArray();
    return new Table(features, labels).flipped(0.1, 1);
  }

  private static Dataset<Row> frame(Table table) {
    return Frames.of(Spark.session(), table, 1);
  }
}
