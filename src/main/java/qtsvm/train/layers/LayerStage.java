package qtsvm.train.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import qtsvm.train.layers.Audition.Limits;
import qtsvm.train.layers.LayerSample.Holdout;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.bins.ColumnPlanner;
import qtsvm.train.layers.bins.ColumnSet;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.BlockSource;
import qtsvm.train.sample.DriverSample;
import qtsvm.train.sample.Samples;
import qtsvm.train.settings.Settings;
import qtsvm.train.twin.search.TwinFit;

/** The layers' part of a fit: bin the rows, add layers while held-out rows gain, and refit. */
public final class LayerStage {
  /** Up to this many distinct rows, layers are trained on the driver. */
  private static final int SAMPLE_ROWS = 100_000;

  /** With fewer, held-out rows could not tell a gain from luck. */
  private static final int LEAST_ROWS = 100;

  private static final int DRIVER_PATIENCE = 30;
  private static final int CLUSTER_PATIENCE = 4;

  /** What a layer must take off the held-out loss. */
  private static final double DRIVER_PRICE = 2e-6;

  /** The same where it costs a pass, for a full Newton step. */
  private static final double CLUSTER_PRICE = 3e-4;

  /** More rows than this can bear out smaller gains, so the price falls and the patience grows. */
  private static final double PLENTY_OF_ROWS = 2e6;

  private static final double MOST_PLENTY = 5;

  /** Where the first folds leave it open whether layers help, this many times as many decide. */
  private static final int SECOND_LOOK = 4;

  /** Before any pass is spent, up to this many short steps on the sample must show a gain. */
  private static final int PROBES = 4;

  private final Samples samples;
  private final TwinFit twin;
  private final Settings settings;
  private final Consumer<String> progress;
  private final BinnedRows.Packer packer;
  private final LayerSample sample;

  private LayerStage(
      Samples samples,
      TwinFit twin,
      Settings settings,
      Consumer<String> progress,
      BinnedRows.Packer packer,
      LayerSample sample) {
    this.samples = samples;
    this.twin = twin;
    this.settings = settings;
    this.progress = progress;
    this.packer = packer;
    this.sample = sample;
  }

  /** The most rows that this stage wants on the driver. */
  public static int sampleRows(Settings settings) {
    return settings.layerLimit() == 0 || settings.sampleRows() > 0 ? 0 : SAMPLE_ROWS;
  }

  /**
   * Fits layers to what the twin surfaces miss, and keeps them if held-out rows clearly favour it.
   *
   * @param validation rows that are not among {@code rows}, to judge in place of folds; or null
   */
  public static LayerFit fit(
      BlockSource rows,
      Samples samples,
      @Nullable DriverSample validation,
      TwinFit twin,
      Settings settings,
      Consumer<String> progress) {
    DriverSample large = samples.large();
    int[] labels = samples.census().labels();
    LayerFit none = LayerFit.none(twin.calibration(), new double[0], 0);
    if (settings.layerLimit() == 0 || labels.length < 2) {
      return none;
    }
    List<Block> blocks = new ArrayList<>(large.blocks());
    ColumnSet columns = ColumnPlanner.plan(blocks, samples.census().facts(), large.complete());
    if (columns.columns().isEmpty()) {
      return none;
    }
    boolean counts = validation == null && CountTable.describes(large, columns);
    if (large.size() < LEAST_ROWS && !counts) {
      return none;
    }
    TwinStart start = TwinStart.of(twin, large.complete() && !counts);
    var packer = new BinnedRows.Packer(columns, labels, Rounding.of(large.rowWeight()), start);
    blocks.addAll(validation == null ? List.of() : validation.blocks());
    BinnedRows binned = packer.pack(blocks, true);
    binned = counts ? CountTable.dealt(binned, packer.unit()) : binned;
    LayerSample sample = LayerSample.of(columns, binned, counts ? binned.size() : large.size());
    if (sample.holdouts(1).isEmpty()) {
      return none;
    }
    LayerStage stage = new LayerStage(samples, twin, settings, progress, packer, sample);
    return large.complete() ? stage.onDriver() : stage.onCluster(rows);
  }

  private LayerFit onDriver() {
    int limit = settings.layerLimit();
    List<Recipe> recipes = Recipe.forDriver(sample.training(), limit);
    Limits limits = new Limits(limit, DRIVER_PATIENCE, DRIVER_PRICE);
    List<Holdout> holdouts = sample.holdouts(sample.usualFolds());
    Audition audition = audition(recipes, holdouts, null).run(limits, progress);
    if (audition.isUndecided()) {
      List<Holdout> more = sample.holdouts(SECOND_LOOK * holdouts.size());
      if (more.size() > holdouts.size()) {
        audition = audition(recipes, more, null).run(limits, progress);
      }
    }
    boolean refits = audition.favoursLayers() && !sample.hasValidation();
    return result(audition, refits ? refit(audition) : audition.boosters(), 0);
  }

  /** The same layers again, with the held-out rows too. */
  private List<Booster> refit(Audition audition) {
    List<Booster> boosters = new ArrayList<>();
    for (Booster tried : audition.boosters()) {
      long seed = ~(settings.seed() * 1000 + boosters.size());
      boosters.add(new Booster(tried.recipe(), sample, sample.rows().weights(), null, seed));
    }
    int done = 0;
    for (double noise : audition.noises()) {
      Audition.addLayers(boosters, noise);
      done = Math.min(audition.bestLayers(), done + boosters.size());
      progress.accept("layer %d of %d on all rows".formatted(done, audition.bestLayers()));
    }
    return boosters;
  }

  private LayerFit onCluster(BlockSource rows) {
    List<Holdout> holdout = sample.holdouts(1);
    Audition probe = audition(List.of(Recipe.PROBE), holdout, null);
    for (int layers = 1; layers <= PROBES && !probe.favoursLayers(); layers++) {
      probe.run(new Limits(layers, layers, 0), line -> {});
    }
    if (!probe.favoursLayers()) {
      return LayerFit.none(twin.calibration(), probe.losses(), 0);
    }
    long[] heldOut =
        Arrays.stream(holdout.get(0).heldOut())
            .filter(r -> r < sample.training())
            .mapToLong(r -> sample.rows().hashes()[r])
            .sorted()
            .toArray();
    double distinct = sample.training() * sample.expansion();
    Recipe recipe = Recipe.forCluster(distinct, settings.layerLimit());
    double plenty = Math.max(1, Math.min(MOST_PLENTY, distinct / PLENTY_OF_ROWS));
    Limits limits =
        new Limits(
            settings.layerLimit(),
            (int) (CLUSTER_PATIENCE * plenty),
            CLUSTER_PRICE * recipe.rate() / plenty);
    boolean exact = settings.solver() == Settings.Solver.EXACT;
    try (ClusterSums cluster = new ClusterSums(rows, packer, heldOut, exact)) {
      Audition audition = audition(List.of(recipe), holdout, cluster).run(limits, progress);
      return result(audition, audition.boosters(), audition.losses().length - 1);
    }
  }

  private Audition audition(
      List<Recipe> recipes, List<Holdout> holdouts, @Nullable ClusterSums cluster) {
    double noise = Rounding.of(twin.calibration().noise());
    return new Audition(sample, recipes, holdouts, cluster, noise, settings.seed());
  }

  private LayerFit result(Audition audition, List<Booster> boosters, int passes) {
    return audition.favoursLayers()
        ? LayerFit.of(
            audition, boosters, sample, samples.census().labels(), twin.calibration(), passes)
        : LayerFit.none(twin.calibration(), audition.losses(), passes);
  }
}
