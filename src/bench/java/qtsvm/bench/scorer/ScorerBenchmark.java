package qtsvm.bench.scorer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import qtsvm.export.ExportedModel;
import qtsvm.export.JsonFormat;
import qtsvm.model.Classifier;
import qtsvm.model.SurfaceKind;
import qtsvm.scorer.Prediction;
import qtsvm.scorer.Scorer;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.NumberInput;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Vocabulary;
import qtsvm.testing.Fits;
import qtsvm.testing.Table;
import qtsvm.train.settings.Settings;

/**
 * The label and probabilities of one 20-feature row, from full quadratic surfaces of two classes.
 * The fork has none of Spark's JVM flags, as a service would not.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(value = 1, jvmArgs = "-Xmx512m")
@Warmup(iterations = 3, time = 800, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
public class ScorerBenchmark {
  private static final int FEATURES = 20;

  /** Rows take turns, so that no branch is predicted from one row. */
  private static final int ROWS = 512;

  /** The first scores by distance, and the second by margin. */
  @Param({"CAPPED_L1", "CAPPED_HINGE"})
  public Settings.Loss loss;

  private final double[][] rows = new double[ROWS][];
  private final List<Map<String, Object>> namedRows = new ArrayList<>();
  private Scorer scorer;
  private int turn;

  /** Trains a model, exports it and loads it. */
  @Setup
  public void load() throws IOException {
    Random random = new Random(1);
    int[] labels = new int[ROWS];
    for (int i = 0; i < ROWS; i++) {
      rows[i] = random.doubles(FEATURES, -1, 1).toArray();
      labels[i] = rows[i][0] * rows[i][1] + rows[i][2] > 0 ? 1 : 0;
      Map<String, Object> named = new HashMap<>();
      for (int j = 0; j < FEATURES; j++) {
        named.put(("x" + j).intern(), rows[i][j]);
      }
      namedRows.add(named);
    }
    Settings settings =
        Settings.of(
            draft -> {
              draft.loss = loss;
              draft.surface = SurfaceKind.QUADRATIC;
              draft.autoTune = false;
              draft.calibrate = false;
              draft.maxIter = 5;
            });
    Classifier classifier = Fits.fit(new Table(rows, labels), settings).classifier();
    List<Input> inputs =
        IntStream.range(0, FEATURES).<Input>mapToObj(j -> new NumberInput("x" + j, 0)).toList();
    var classes = new Vocabulary(List.of("no", "yes"), List.of("no", "yes"));
    var preparation = new Preparation(inputs, "y", classes, Notation.PLAIN, List.of());
    byte[] json = JsonFormat.write(new ExportedModel(preparation, classifier, new double[0]));
    scorer = Scorer.load(new ByteArrayInputStream(json));
  }

  /** From a {@code double[]}. */
  @Benchmark
  public Prediction prepared() {
    return scorer.score(rows[turn++ & (ROWS - 1)]);
  }

  /** From a map of column names to numbers. */
  @Benchmark
  public Prediction named() {
    return scorer.score(namedRows.get(turn++ & (ROWS - 1)));
  }
}
