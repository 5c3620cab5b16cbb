package qtsvm.train.layers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import qtsvm.train.layers.Blend.Verdict;
import qtsvm.train.layers.LayerSample.Holdout;
import qtsvm.train.rows.Parallel;

/**
 * Adds layers while held-out rows gain from them. The recipes take turns, so that with two of them
 * the layers alternate, and every way of holding rows out keeps step.
 */
final class Audition {
  /** Layers are kept only if they beat the twin surfaces by this many standard errors. */
  private static final double CLEAR_LEAD = 2;

  /** With very many classes the layers end here, at about 100 MB, however few they are. */
  private static final long MAX_COEFFICIENTS = 25_000_000;

  /**
   * When to stop.
   *
   * @param patience the layers tried after the best, beside a fifth of those before it
   * @param price what a layer must gain to be worth its time
   */
  record Limits(int layers, int patience, double price) {}

  private final List<Recipe> recipes;
  private final List<Holdout> holdouts;
  private final Blend blend;
  private final Verdict twinAlone;

  /** By holdout, and within that by recipe. */
  private final List<Booster> boosters = new ArrayList<>();

  /** After 0, 1, ... layers. */
  private final List<Double> losses = new ArrayList<>();

  /** The η of each round of layers. */
  private final List<Double> noises = new ArrayList<>();

  private Verdict best;
  private int bestLayers;

  Audition(
      LayerSample sample,
      List<Recipe> recipes,
      List<Holdout> holdouts,
      @Nullable ClusterSums cluster,
      double noise,
      long seed) {
    this.recipes = recipes;
    this.holdouts = holdouts;
    int[] heldOut = holdouts.stream().flatMapToInt(each -> Arrays.stream(each.heldOut())).toArray();
    Blend alone = new Blend(sample.rows(), heldOut, 1, noise);
    alone.show(0, sample.rows().twin(), 0, heldOut.length);
    this.twinAlone = alone.settle();
    this.best = twinAlone;
    this.blend = new Blend(sample.rows(), heldOut, recipes.size(), twinAlone.noise());
    for (Holdout holdout : holdouts) {
      for (Recipe recipe : recipes) {
        long own = seed * 1000 + boosters.size();
        boosters.add(new Booster(recipe, sample, holdout.weights(), cluster, own));
      }
    }
    for (int series = 0; series < recipes.size(); series++) {
      show(series);
    }
    losses.add(twinAlone.loss());
  }

  Audition run(Limits limits, Consumer<String> progress) {
    double noise = twinAlone.noise();
    while (tried()
            < Math.min(
                limits.layers, bestLayers * 1.2 + limits.patience * recipes.get(0).slowness(noise))
        && boosters().stream().mapToLong(Booster::coefficients).sum() < MAX_COEFFICIENTS) {
      double roundNoise = Rounding.of(noise);
      noises.add(roundNoise);
      addLayers(boosters, roundNoise);
      for (int series = 0; series < recipes.size() && tried() < limits.layers; series++) {
        show(series);
        Verdict verdict = tried() < recipes.size() ? blend.settle() : blend.judge();
        losses.add(verdict.loss());
        noise = verdict.noise();
        if (verdict.loss() + limits.price * tried() < best.loss() + limits.price * bestLayers) {
          best = verdict;
          bestLayers = tried();
        }
      }
      progress.accept(
          String.format(Locale.ROOT, "layer %d: held-out loss %.4f", tried(), losses.get(tried())));
    }
    return this;
  }

  /** One more layer each. A lone booster stays on this thread, whose Spark job group it needs. */
  static void addLayers(List<Booster> boosters, double noise) {
    Parallel.map(
        boosters,
        booster -> {
          booster.addLayer(noise);
          return booster;
        });
  }

  boolean favoursLayers() {
    return blend.lead(best, twinAlone) > CLEAR_LEAD;
  }

  /** Whether the layers are ahead, but not clearly. */
  boolean isUndecided() {
    return !favoursLayers() && blend.lead(best, twinAlone) > CLEAR_LEAD / 4;
  }

  Verdict best() {
    return best;
  }

  int bestLayers() {
    return bestLayers;
  }

  double[] losses() {
    return losses.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** The η of each round up to the best. */
  List<Double> noises() {
    return noises.subList(0, (bestLayers + recipes.size() - 1) / recipes.size());
  }

  /** Those of the first holdout. */
  List<Booster> boosters() {
    return boosters.subList(0, recipes.size());
  }

  private int tried() {
    return losses.size() - 1;
  }

  private void show(int series) {
    for (int h = 0, from = 0; h < holdouts.size(); from += holdouts.get(h++).heldOut().length) {
      double[][] logits = boosters.get(h * recipes.size() + series).logits();
      blend.show(series, logits, from, from + holdouts.get(h).heldOut().length);
    }
  }
}
