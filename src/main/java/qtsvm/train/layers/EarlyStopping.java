package qtsvm.train.layers;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import qtsvm.train.layers.pass.Blend;
import qtsvm.train.layers.pass.HeldOutSums;

/** Follows the held-out loss from round to round, and says when to stop and what to keep. */
final class EarlyStopping {
  /** Layers are kept only if they beat their start by this many standard errors. */
  private static final double CLEAR_LEAD = 2;

  /** The more rows past this, the likelier that layers help, and the lead may fall to 1. */
  private static final double FEW_ROWS = 1000;

  /** Past this many, the start is no longer measured. */
  private static final double SURE_LEAD = 6;

  /** The rounds tried after the best, beside a share of those before it. */
  private static final int PATIENCE = 15;

  private static final double OVERSHOOT = 0.15;

  /**
   * A rare class's loss swings at first, and an early low may be luck. So training also goes on
   * while the loss has fallen by this share over the last so many rounds.
   */
  private static final double STEEP_FALL = 0.02;

  private static final int RECENT_ROUNDS = 5;

  /** The share of the held-out loss that a round must take off to be worth its time. */
  private static final double MIN_IMPROVEMENT = 2e-5;

  /**
   * Rounds on many rows are dear, so one must also add this share of what those before it gained.
   * On fewer rows than the next, it need add less, in proportion.
   */
  private static final double MIN_SHARE_OF_GAIN = 5e-4;

  private static final double MANY_ROWS = 1e6;

  private final List<Double> losses = new ArrayList<>();
  private final double leastLead;
  private final double shareOfGain;
  private Blend blend;
  private Blend baseline;
  private Blend bestBlend;
  private double[] histograms = new double[0];
  private int bestRound;
  private double bestLead;

  /** Starts from these shares of the start, by series, and this estimate of η. */
  EarlyStopping(double[] shares, double noise, double rows) {
    leastLead = Math.max(1, CLEAR_LEAD * Math.min(1, Math.pow(FEW_ROWS / rows, 0.25)));
    shareOfGain = MIN_SHARE_OF_GAIN * Math.min(1, rows / MANY_ROWS);
    blend = Blend.of(shares, noise);
    baseline = Blend.of(new double[1], noise);
    bestBlend = blend;
  }

  Blend blend() {
    return blend;
  }

  /** The start alone, while it still matters. */
  @Nullable Blend baseline() {
    return bestLead > SURE_LEAD ? null : baseline;
  }

  /** Takes what a pass measured after so many rounds. The first few passes all have none. */
  void record(int round, HeldOutSums.Reading reading) {
    if (round == 0) {
      losses.clear();
    }
    losses.add(Blend.loss(round == 0 ? reading.baseline() : reading.layers()));
    if (baseline() != null) {
      baseline = baseline.improved(reading.baseline());
    }
    // The start is no candidate, since a series may begin far behind it.
    if (round == 1 || (round > 1 && beatsBest(round))) {
      bestRound = round;
      bestBlend = blend;
      histograms = reading.histograms();
      bestLead = reading.lead();
    }
    blend = blend.improved(reading.layers());
  }

  /** Whether to go on, where a round counts for 1 / slowness. */
  boolean goesOn(double slowness) {
    int round = losses.size() - 1;
    return round < bestRound * (1 + OVERSHOOT) + PATIENCE * slowness
        || losses.get(round) < (1 - STEEP_FALL) * losses.get(round - RECENT_ROUNDS);
  }

  /** The rounds to keep, for a fit to this share more rows. */
  int rounds(double moreRows) {
    return bestLead > leastLead ? (int) Math.min(losses.size() - 1, bestRound * (1 + moreRows)) : 0;
  }

  /** Of the held-out probabilities at the best round. */
  double[] histograms() {
    return histograms;
  }

  Blend bestBlend() {
    return bestBlend;
  }

  /** After 0, 1, ... rounds. */
  double[] losses() {
    return losses.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private boolean beatsBest(int round) {
    double best = losses.get(bestRound);
    double price = MIN_IMPROVEMENT + shareOfGain * Math.max(0, Math.log(losses.get(0) / best));
    return Math.log(best / losses.get(round)) > price * (round - bestRound);
  }
}
