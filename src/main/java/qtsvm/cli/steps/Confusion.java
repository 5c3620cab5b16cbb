package qtsvm.cli.steps;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.table.RowPreparer;
import qtsvm.table.Table;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Vocabulary;

/**
 * How often each label was predicted as each other.
 *
 * @param counts by label and then by prediction, with one more row for the labels that are not
 *     among {@code labels}, which count as mistakes
 */
public record Confusion(Vocabulary labels, long[][] counts, Ranking ranking, TrueAccuracy truth) {

  /**
   * Scores the labelled rows.
   *
   * @param verified the column of verified labels, or -1
   * @param labels at least those of the model
   */
  public static Confusion of(
      TrainedPipeline model, Table table, int label, int verified, Vocabulary labels) {
    Notation notation = table.notation();
    Preparation preparation = model.preparation().withNotation(notation);
    RowPreparer preparer = new RowPreparer(preparation, preparation.locate(table.names()));
    QuadraticTwinSVCModel classifier = model.classifier();
    int[] position =
        preparation.labels().keys().stream().mapToInt(labels.keys()::indexOf).toArray();
    int classes = labels.size();
    JavaRDD<Row> rows = table.rows().filter(row -> !labels.isGap(row.get(label), notation));
    // Bare arrays, since the Kryo that Spark ships cannot write records.
    long[][][] sums =
        rows.treeAggregate(
            new long[][][] {new long[classes + 1][classes], Ranking.empty(), TrueAccuracy.empty()},
            (sum, row) -> {
              int given = labels.indexOf(row.get(label), notation);
              Vector raw = classifier.predictRaw(preparer.features(row));
              int predicted = position[(int) classifier.raw2prediction(raw)];
              sum[0][given < 0 ? classes : given][predicted]++;
              if (classes == 2 && given >= 0) {
                Ranking.add(sum[1], given, classifier.raw2probability(raw).apply(1));
              }
              boolean unchecked = verified < 0 || labels.isGap(row.get(verified), notation);
              TrueAccuracy.add(
                  sum[2],
                  predicted,
                  given,
                  unchecked ? -1 : labels.indexOf(row.get(verified), notation));
              return sum;
            },
            (a, b) -> new long[][][] {add(a[0], b[0]), add(a[1], b[1]), add(a[2], b[2])});
    return new Confusion(labels, sums[0], new Ranking(sums[1]), new TrueAccuracy(sums[2]));
  }

  private static long[][] add(long[][] left, long[][] right) {
    long[][] sum = new long[left.length][left[0].length];
    for (int i = 0; i < sum.length; i++) {
      for (int j = 0; j < sum[i].length; j++) {
        sum[i][j] = left[i][j] + right[i][j];
      }
    }
    return sum;
  }

  public Confusion plus(Confusion other) {
    return new Confusion(
        labels,
        add(counts, other.counts),
        new Ranking(add(ranking.bins(), other.ranking.bins())),
        new TrueAccuracy(add(truth.counts(), other.truth.counts())));
  }

  public long rows() {
    return Arrays.stream(counts).flatMapToLong(Arrays::stream).sum();
  }

  public long labelled(int label) {
    return Arrays.stream(counts[label]).sum();
  }

  long predicted(int label) {
    return Arrays.stream(counts).mapToLong(row -> row[label]).sum();
  }

  public double accuracy() {
    return ratio(IntStream.range(0, labels.size()).mapToLong(k -> counts[k][k]).sum(), rows());
  }

  /** The accuracy of always naming the largest class. */
  double majorityShare() {
    return ratio(
        IntStream.range(0, labels.size()).mapToLong(this::labelled).max().orElse(0), rows());
  }

  double precision(int label) {
    return ratio(counts[label][label], predicted(label));
  }

  double recall(int label) {
    return ratio(counts[label][label], labelled(label));
  }

  double f1(int label) {
    return ratio(2 * counts[label][label], labelled(label) + predicted(label));
  }

  /** Of two classes that of the second; of more, the mean over those that occur. */
  double f1() {
    return labels.size() == 2
        ? f1(1)
        : IntStream.range(0, labels.size())
            .filter(label -> labelled(label) + predicted(label) > 0)
            .mapToDouble(this::f1)
            .average()
            .orElse(0);
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? 0 : (double) part / whole;
  }
}
