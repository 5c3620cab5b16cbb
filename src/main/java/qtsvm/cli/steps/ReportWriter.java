package qtsvm.cli.steps;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import qtsvm.report.Page;
import qtsvm.report.evidence.Evidence;
import qtsvm.report.evidence.Observation;
import qtsvm.report.evidence.Scorecard;
import qtsvm.report.evidence.Subject;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.table.survey.Drift;
import qtsvm.verified.Suspicion;

/** Gathers what a report needs on the executors, and writes the page from the driver. */
public final class ReportWriter {
  /** How many of a suspect row's cells the page shows. */
  private static final int SHOWN_COLUMNS = 8;

  private ReportWriter() {}

  public static void write(String name, TrainedPipeline saved, Encoded rows, Destination file) {
    QuadraticTwinSVCModel model = saved.classifier();
    int[] shown = shownColumns(saved, rows);
    Subject subject =
        new Subject(
            name,
            Arrays.stream(shown).mapToObj(rows.table().names()::get).toList(),
            saved.preparation(),
            model.classifier(),
            model.summary(),
            model.getCalibrate(),
            saved.thresholds(),
            rows.drift().stream().map(Drift::message).toList());
    Scores scores = Scores.of(saved.classifier(), rows);
    String page =
        Page.render(subject, scorecard(scores), gather(model, subject.judge(), rows, shown));
    file.write(out -> out.write(page.getBytes(UTF_8)));
  }

  /** The columns that the model ignores come first: ids and names are how people find a row. */
  private static int[] shownColumns(TrainedPipeline saved, Encoded rows) {
    List<String> names = rows.table().names();
    Set<Integer> inputs =
        Arrays.stream(saved.preparation().locate(names)).boxed().collect(Collectors.toSet());
    return IntStream.range(0, names.size())
        .filter(column -> column != rows.label())
        .boxed()
        .sorted(Comparator.comparing(inputs::contains))
        .limit(SHOWN_COLUMNS)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static Scorecard scorecard(Scores scores) {
    int classes = scores.labels().size();
    List<Scorecard.Line> lines =
        IntStream.range(0, classes)
            .mapToObj(
                k ->
                    new Scorecard.Line(
                        scores.labelled(k),
                        scores.counts()[k],
                        scores.precision(k),
                        scores.recall(k),
                        scores.f1(k),
                        scores.ranking(k).exists() ? scores.ranking(k).area() : Double.NaN))
            .toList();
    Ranking sought = scores.ranking(scores.classToFind());
    return new Scorecard(
        scores.rows(),
        scores.labelled(classes),
        scores.accuracy(),
        scores.f1(),
        scores.overClasses(Ranking::area).orElse(Double.NaN),
        lines,
        scores.logLoss(),
        scores.constantLogLoss(),
        scores.classToFind(),
        sought.exists() ? sought.averagePrecision() : Double.NaN,
        sought.exists() ? sought.thresholds() : List.of());
  }

  private static Evidence gather(
      QuadraticTwinSVCModel model, Suspicion judge, Encoded rows, int[] shown) {
    return rows.labelled()
        .javaRDD()
        .mapPartitions(
            part -> {
              var evidence = new Evidence(judge, model.numFeatures());
              part.forEachRemaining(
                  row -> evidence.add(observe(model, row), () -> cells(row, shown)));
              return List.of(new SerializedEvidence(evidence)).iterator();
            })
        .treeReduce(
            (left, right) -> new SerializedEvidence(left.evidence.merge(right.evidence)),
            treeDepth(rows.table().rows().getNumPartitions()))
        .evidence;
  }

  /** A sample takes up to 15 MB, so no task or driver is handed more than about 16 of them. */
  private static int treeDepth(int partitions) {
    return Math.max(1, (int) Math.ceil(Math.log(partitions) / Math.log(16)));
  }

  private static Observation observe(QuadraticTwinSVCModel model, Row row) {
    Vector features = row.getAs(Encoded.FEATURES);
    Vector raw = model.predictRaw(features);
    SparseVector sparse = features.toSparse();
    return new Observation(
        row.<Long>getAs(Encoded.ROW),
        row.<Double>getAs(Encoded.LABEL).intValue(),
        (int) model.raw2prediction(raw),
        raw.toArray(),
        sparse.indices(),
        sparse.values());
  }

  private static List<String> cells(Row row, int[] shown) {
    Row cells = row.getAs(Encoded.CELLS);
    return Arrays.stream(shown)
        .mapToObj(column -> cells.isNullAt(column) ? "" : cells.get(column).toString())
        .toList();
  }

  /** Travels by Java serialisation, since the Kryo that Spark ships cannot write records. */
  @DefaultSerializer(JavaSerializer.class)
  private static final class SerializedEvidence implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Evidence evidence;

    SerializedEvidence(Evidence evidence) {
      this.evidence = evidence;
    }
  }
}
