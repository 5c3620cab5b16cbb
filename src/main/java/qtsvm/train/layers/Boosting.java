package qtsvm.train.layers;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.ColumnSet;
import qtsvm.train.layers.pass.Blend;
import qtsvm.train.layers.pass.BoostingSums;
import qtsvm.train.layers.pass.Chunk;
import qtsvm.train.layers.pass.HeldOutSums;
import qtsvm.train.layers.pass.SeriesState;
import qtsvm.train.layers.pass.SeriesSums;
import qtsvm.train.rows.Holdout;
import qtsvm.train.rows.IntegerSums;
import qtsvm.train.rows.Parallel;
import qtsvm.train.rows.RunningRows;

/** Gradient boosting over rows that may be anywhere. A round adds one layer to each series. */
final class Boosting {
  /** With very many classes the layers end here, at about 64 MB, however few they are. */
  private static final long MAX_COEFFICIENTS = 16_000_000;

  private final RunningRows<Chunk, List<SeriesState>, List<SeriesState.Update>> rows;
  private final BoostingParams params;
  private final ColumnSet columns;
  private final Consumer<String> progress;

  /** The η that each pass assumed. */
  private final List<Double> noises = new ArrayList<>();

  /** By fold, and within that by series. */
  private List<Booster> boosters = List.of();

  private int passes;

  Boosting(
      RunningRows<Chunk, List<SeriesState>, List<SeriesState.Update>> rows,
      BoostingParams params,
      ColumnSet columns,
      Consumer<String> progress) {
    this.rows = rows;
    this.params = params;
    this.columns = columns;
    this.progress = progress;
  }

  /**
   * Adds layers while held-out rows gain from them.
   *
   * @param heldOut what is to be measured on them, for the blend and the baseline
   */
  void run(
      Start start,
      int folds,
      EarlyStopping stopping,
      BiFunction<Blend, @Nullable Blend, HeldOutSums> heldOut,
      long seed) {
    begin(IntStream.range(0, folds).toArray(), params.rounds(), seed);
    int round;

    double noise;
    do {
      round = rounds();
      noise = start.noise(stopping.blend().noise());
      noises.add(noise);
      HeldOutSums measuring = heldOut.apply(stopping.blend(), stopping.baseline());
      HeldOutSums.Reading reading = measuring.read(pass(noise, stopping.blend(), measuring));
      stopping.record(round, reading);
      progress.accept(
          String.format(
              Locale.ROOT,
              "layer %d: held-out loss %.4f",
              round * params.series().size(),
              Blend.loss(reading.layers())));
    } while (round < params.rounds()
        && stopping.goesOn(params.slowness(noise))
        && boosters.stream().mapToLong(Booster::coefficients).sum() < MAX_COEFFICIENTS);
  }

  /** Trains so many rounds anew for this blend, on the held-out rows too. */
  void refit(int rounds, Blend blend, long seed) {
    rows.restart();
    begin(new int[] {Holdout.NONE}, rounds, ~seed);
    int series = params.series().size();
    for (int pass = 0; rounds() < rounds; pass++) {
      pass(noises.get(Math.min(pass, noises.size() - 1)), blend, null);
      progress.accept("layer %d of %d on all rows".formatted(rounds() * series, rounds * series));
    }
  }

  /** The first fold's layers, round by round, each times the weight of its series. */
  List<Layer> layers(int rounds, double[] weights) {
    return IntStream.range(0, rounds * weights.length)
        .mapToObj(
            i ->
                boosters
                    .get(i % weights.length)
                    .layers()
                    .get(i / weights.length)
                    .times(weights[i % weights.length]))
        .toList();
  }

  int passes() {
    return passes;
  }

  private int rounds() {
    return boosters.get(0).layers().size();
  }

  private void begin(int[] folds, int rounds, long seed) {
    boosters = new ArrayList<>();
    for (int fold : folds) {
      for (BoostingParams.Series series : params.series()) {
        boosters.add(
            new Booster(params, series, columns, fold, rounds, seed * 1000 + boosters.size()));
      }
    }
  }

  /** Takes every series a step further, and returns the held-out rows' sums. */
  private long[] pass(double noise, Blend blend, @Nullable HeldOutSums heldOut) {
    var asked =
        new BoostingSums(boosters.stream().map(each -> each.request(noise)).toList(), heldOut);
    double[] shares = blend.startShares();
    List<SeriesState.Update> updates =
        IntStream.range(0, boosters.size())
            .mapToObj(b -> boosters.get(b).update(shares[b % shares.length]))
            .toList();
    IntegerSums sums = rows.pass(updates, asked);
    Parallel.map(
        boosters.size(),
        b -> {
          boosters.get(b).accept(asked.series().get(b), sums, b * SeriesSums.ARRAYS, noise);
          return b;
        });
    passes++;
    return asked.heldOut(sums);
  }
}
