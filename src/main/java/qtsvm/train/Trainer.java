package qtsvm.train;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.Classifier;
import qtsvm.model.FeatureRow;
import qtsvm.model.Importances;
import qtsvm.train.layers.LayerFit;
import qtsvm.train.layers.LayerStage;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.BlockSource;
import qtsvm.train.rows.CountedSource;
import qtsvm.train.sample.DriverSample;
import qtsvm.train.sample.Samples;
import qtsvm.train.settings.ColumnFacts;
import qtsvm.train.settings.Settings;
import qtsvm.train.twin.search.TwinFit;
import qtsvm.train.twin.search.TwinStage;

/**
 * A whole fit, stage by stage. The method is that of Qi Si and Zhixia Yang, "Robust kernel-free
 * quadratic surface twin support vector machine with capped L1-norm distance metric", with the
 * departures in docs/method.md.
 */
public final class Trainer {
  /** Feature importances are measured on this many rows. */
  private static final int IMPORTANCE_ROWS = 300;

  private Trainer() {}

  /** Trains on columns that have no metadata, with no validation rows. */
  public static Fit fit(BlockSource rows, Settings settings, Consumer<String> progress) {
    return fit(rows, null, ColumnFacts.NONE, settings, progress);
  }

  /**
   * Trains a classifier.
   *
   * @param validation other rows, which choose the settings and calibrate; or null
   * @param progress is told of each stage and pass
   * @throws IllegalArgumentException if the data cannot be trained on, with the cause and the cure
   */
  public static Fit fit(
      BlockSource source,
      @Nullable BlockSource validation,
      ColumnFacts facts,
      Settings settings,
      Consumer<String> progress) {
    CountedSource rows = new CountedSource(source, progress);
    Samples samples = Samples.draw(rows, facts, settings, LayerStage.sampleRows(settings));
    DriverSample judge =
        validation == null ? null : Samples.ofValidation(validation, samples, settings);
    TwinFit twin = TwinStage.fit(rows, samples, judge, settings, progress);
    LayerFit layers = LayerStage.fit(rows, samples, judge, twin, settings, progress);
    Classifier model =
        new Classifier(twin.model(), layers.calibration(), layers.layers(), Importances.NONE);
    return new Fit(
        model.with(importances(model, samples.twin().head(IMPORTANCE_ROWS))),
        twin.report().withPasses(rows.passes() + layers.passes()),
        layers.heldOutLoss());
  }

  private static Importances importances(Classifier model, DriverSample sample) {
    List<FeatureRow> rows = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (Block block : sample.blocks()) {
      for (int r = 0; r < block.rows(); r++) {
        rows.add(block.row(r));
        weights.add(block.weight(r));
      }
    }
    return Importances.of(model, rows, weights.build().toArray());
  }
}
