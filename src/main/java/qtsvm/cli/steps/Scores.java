package qtsvm.cli.steps;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vector;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.table.RowPreparer;
import qtsvm.table.Table;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Vocabulary;

/** How a model did on labelled rows: sums that merge, and the figures that follow from them. */
@DefaultSerializer(JavaSerializer.class) // The Kryo that Spark ships cannot write records.
public final class Scores implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A row's log loss stops at that of this probability, so that one row cannot make it infinite.
   */
  private static final double LEAST_PROBABILITY = 1e-15;

  /** Of two classes, the first is the one to find if it has under this share of the rows. */
  private static final double RARE = 0.3;

  private final Vocabulary labels;

  /** By label and then by prediction. A last row has the unknown labels, which are mistakes. */
  private final long[][] counts;

  private final Ranking[] rankings;
  private final long[][] verified = TrueAccuracy.empty();
  private double loss;

  /** The scores of no rows. */
  public Scores(Vocabulary labels) {
    this.labels = labels;
    counts = new long[labels.size() + 1][labels.size()];
    rankings = new Ranking[labels.size()];
    Arrays.setAll(rankings, k -> new Ranking(labels.size()));
  }

  /** Scores the labelled rows, read as they were checked. */
  public static Scores of(QuadraticTwinSVCModel classifier, Encoded rows) {
    Preparation preparation = rows.preparer().preparation();
    var model = new TrainedPipeline(preparation, classifier);
    return of(model, rows.table(), rows.label(), rows.verified(), preparation.labels());
  }

  /**
   * Scores the labelled rows.
   *
   * @param verified the column of verified labels, or -1
   * @param labels at least those of the model
   */
  public static Scores of(
      TrainedPipeline model, Table table, int label, int verified, Vocabulary labels) {
    Notation notation = table.notation();
    Preparation preparation = model.preparation().withNotation(notation);
    RowPreparer preparer = RowPreparer.of(preparation, table);
    QuadraticTwinSVCModel classifier = model.classifier();
    int[] position =
        preparation.labels().keys().stream().mapToInt(labels.keys()::indexOf).toArray();
    return table
        .rows()
        .filter(row -> !labels.isGap(row.get(label), notation))
        .treeAggregate(
            new Scores(labels),
            (sum, row) -> {
              int given = labels.indexOf(row.get(label), notation);
              Vector raw = classifier.predictRaw(preparer.features(row));
              int predicted = position[(int) classifier.raw2prediction(raw)];
              Vector known = classifier.raw2probability(raw);
              double[] probabilities = new double[labels.size()];
              for (int k = 0; k < position.length; k++) {
                probabilities[position[k]] = known.apply(k);
              }
              sum.add(given, predicted, probabilities);
              boolean unchecked = verified < 0 || labels.isGap(row.get(verified), notation);
              int truth = unchecked ? -1 : labels.indexOf(row.get(verified), notation);
              TrueAccuracy.add(sum.verified, predicted, given, truth);
              return sum;
            },
            Scores::merge);
  }

  private void add(int given, int predicted, double[] probabilities) {
    counts[given < 0 ? labels.size() : given][predicted]++;
    if (given >= 0) {
      loss -= Math.log(Math.max(LEAST_PROBABILITY, probabilities[given]));
      for (int k = 0; k < rankings.length; k++) {
        rankings[k].add(k == given, probabilities[k]);
      }
    }
  }

  /** Takes in the scores of other rows. */
  public Scores merge(Scores other) {
    addTo(counts, other.counts);
    addTo(verified, other.verified);
    IntStream.range(0, rankings.length).forEach(k -> rankings[k].merge(other.rankings[k]));
    loss += other.loss;
    return this;
  }

  static void addTo(long[][] sums, long[][] more) {
    for (int i = 0; i < sums.length; i++) {
      for (int j = 0; j < sums[i].length; j++) {
        sums[i][j] += more[i][j];
      }
    }
  }

  Vocabulary labels() {
    return labels;
  }

  long[][] counts() {
    return counts;
  }

  Ranking ranking(int label) {
    return rankings[label];
  }

  TrueAccuracy truth() {
    return new TrueAccuracy(verified);
  }

  /** In natural units, over the rows whose label the model knows. */
  double logLoss() {
    return loss / (rows() - labelled(labels.size()));
  }

  /** The log loss of giving every row the classes' shares among these rows. */
  double constantLogLoss() {
    double known = (double) (rows() - labelled(labels.size()));
    return IntStream.range(0, labels.size())
        .mapToDouble(k -> labelled(k) / known)
        .filter(share -> share > 0)
        .map(share -> -share * Math.log(share))
        .sum();
  }

  /** Of two classes that of the second; of more, the mean. Empty if all rows have one label. */
  OptionalDouble overClasses(ToDoubleFunction<Ranking> figure) {
    return Arrays.stream(rankings, labels.size() == 2 ? 1 : 0, labels.size())
        .filter(Ranking::exists)
        .mapToDouble(figure)
        .average();
  }

  /** The class that a user would choose a threshold for: the second of two, unless one is rare. */
  int classToFind() {
    if (labels.size() == 2) {
      return labelled(0) < RARE * rows() ? 0 : 1;
    }
    return IntStream.range(0, labels.size())
        .filter(k -> labelled(k) > 0)
        .boxed()
        .min(Comparator.comparingLong(this::labelled))
        .orElse(0);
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
