package qtsvm.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import qtsvm.model.Calibration;
import qtsvm.model.Classifier;
import qtsvm.model.DecisionRule;
import qtsvm.model.Importances;
import qtsvm.model.SurfaceKind;
import qtsvm.model.layers.Layers;
import qtsvm.scorer.Prediction;
import qtsvm.scorer.Scorer;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.spark.Stages;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.VectorInput;
import qtsvm.table.prepare.Vocabulary;
import qtsvm.testing.Fits;
import qtsvm.testing.Table;
import qtsvm.train.settings.Settings;
import qtsvm.train.settings.Settings.Loss;

/** Both exports answer as Spark's model does, whatever was trained. */
class AgreementTest {
  static List<Arguments> models() {
    List<Arguments> models = new ArrayList<>();
    for (Loss loss : Loss.values()) {
      List<DecisionRule> rules =
          loss == Loss.CAPPED_HINGE
              ? Arrays.asList((DecisionRule) null)
              : List.of(DecisionRule.DISTANCE, DecisionRule.VALUE);
      for (DecisionRule rule : rules) {
        for (SurfaceKind kind : SurfaceKind.values()) {
          // The last two have labels that no row has.
          for (int[] labels : new int[][] {{0, 1}, {0, 1, 2, 3}, {1, 2}, {0, 2, 4}}) {
            models.add(Arguments.of(loss, rule, kind, labels));
          }
        }
      }
    }
    return models;
  }

  @ParameterizedTest
  @MethodSource("models")
  void exportsAgreeWithSpark(Loss loss, DecisionRule rule, SurfaceKind kind, int[] labels)
      throws Exception {
    Settings settings =
        Settings.of(
            draft -> {
              draft.loss = loss;
              draft.decisionRule = rule;
              draft.surface = kind;
              draft.autoTune = false;
              draft.maxIter = 8;
            });
    QuadraticTwinSVCModel model = Stages.of(Fits.fit(clouds(labels, 1), settings));
    double[][] rows = clouds(labels, 2).features();

    List<Object> plain = assertAgreement(model, rows);
    double[] thresholds = new double[model.numClasses()];
    Arrays.fill(thresholds, 1);
    thresholds[labels[1]] = 0.1;
    List<Object> tilted = assertAgreement(model.setThresholds(thresholds), rows);
    thresholds[labels[1]] = 0;
    List<Object> forced = assertAgreement(model.setThresholds(thresholds), rows);

    assertThat(plain.stream().distinct()).hasSizeGreaterThan(1);
    assertThat(tilted).isNotEqualTo(plain);
    assertThat(forced).containsOnly((double) labels[1]);
  }

  @Test
  void thePapersTinyUncalibratedSurfacesAgreeToo() throws Exception {
    Settings settings =
        Settings.of(
            draft -> {
              draft.loss = Loss.CAPPED_L1;
              draft.capMode = Settings.CapMode.FIXED;
              draft.init = Settings.Init.ZERO;
              draft.scaling = Settings.ScalingMode.MIN_MAX;
              draft.calibrate = false;
              draft.autoTune = false;
            });
    int[] labels = {0, 1};
    assertAgreement(Stages.of(Fits.fit(clouds(labels, 1), settings)), clouds(labels, 2).features());
  }

  @Property(tries = 60, seed = "1")
  void everyShapeOfModelAgrees(
      @ForAll long seed,
      @ForAll RandomModels.Reads reads,
      @ForAll SurfaceKind kind,
      @ForAll DecisionRule rule)
      throws Exception {
    RandomModels models = new RandomModels(new Random(seed));
    int[][] labels = {{}, {0, 2}, {0, 1, 2}};
    int[] layered = labels[Math.floorMod(seed, labels.length)];
    Classifier classifier =
        new Classifier(
            models.twin(3, reads, kind, rule),
            Calibration.none(3),
            layered.length == 0 ? Layers.NONE : models.layers(layered, 6, 10),
            Importances.NONE);

    assertAgreement(Stages.of(classifier), models.rows(40));
  }

  /** So wide that the surfaces and the layers both read principal axes. */
  @Test
  void aFitWithLayersOnWideDataWithGapsAgrees() throws Exception {
    Random random = new Random(1);
    double[][] rows = new double[900][];
    int[] labels = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = random.doubles(110).toArray();
      labels[i] = (int) (6 * rows[i][0]) % 2;
      rows[i][1 + random.nextInt(3)] = Double.NaN;
    }
    Settings settings =
        Settings.of(
            draft -> {
              draft.autoTune = false;
              draft.maxLayers = 10;
            });
    QuadraticTwinSVCModel model = Stages.of(Fits.fit(new Table(rows, labels), settings));

    assertThat(model.summary().layers()).isPositive();
    assertAgreement(model, rows);
  }

  /** Returns the predictions. */
  private static List<Object> assertAgreement(QuadraticTwinSVCModel model, double[][] rows)
      throws Exception {
    List<String> labels = IntStream.range(0, model.numClasses()).mapToObj(k -> "" + k).toList();
    List<Input> inputs = List.of(new VectorInput("v", model.numFeatures(), 0, false, true));
    var exported =
        new ExportedModel(
            new Preparation(inputs, "y", new Vocabulary(labels, labels), Notation.PLAIN, List.of()),
            model.classifier(),
            model.isDefined(model.thresholds()) ? model.getThresholds() : new double[0]);
    Scorer scorer = Scorer.load(new ByteArrayInputStream(JsonFormat.write(exported)));
    Onnx onnx =
        Onnx.run(OnnxFormat.write(exported, OnnxFormat.Inputs.COLUMNS).bytes(), Map.of("v", rows));
    for (int i = 0; i < rows.length; i++) {
      Vector row = Vectors.dense(rows[i]);
      double[] probabilities = model.predictProbability(row).toArray();
      Prediction scored = scorer.score(rows[i]);
      assertThat(scored.index()).isEqualTo((int) model.predict(row));
      assertThat(scored.probabilities()).containsExactly(probabilities);
      assertThat(onnx.predictions().get(i)).isEqualTo(model.predict(row));
      assertThat(onnx.probabilities()[i]).containsExactly(probabilities, within(1e-12));
    }
    return onnx.predictions();
  }

  /** Overlapping clouds, in features of very different sizes, with a tenth of the labels random. */
  private static Table clouds(int[] labels, long seed) {
    Random random = new Random(seed);
    double[][] features = new double[120][];
    int[] given = new int[features.length];
    for (int i = 0; i < features.length; i++) {
      int k = i % labels.length;
      double x = 1.5 * Math.cos(2 * k) + random.nextGaussian();
      double y = 1.5 * Math.sin(2 * k) + random.nextGaussian();
      features[i] = new double[] {1000 + 50 * x, y / 1000, x * y + random.nextGaussian()};
      given[i] = labels[random.nextInt(10) == 0 ? random.nextInt(labels.length) : k];
    }
    return new Table(features, given);
  }
}
