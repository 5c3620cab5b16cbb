package qtsvm.train.layers.pass;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.thresholds.Thresholds;

/**
 * What a pass measures on the held-out rows: the layers, and their start alone as the baseline.
 *
 * @param folds how many are held out. The series of each come together, in the order of the folds
 * @param baseline null once the layers are beyond doubt ahead of it
 * @param maxWeights by class: a heavier row counts only for this much, so that no few rows decide
 * @param histograms whether those that {@link Thresholds} reads follow the other sums
 */
public record HeldOutSums(
    int folds,
    Blend blend,
    @Nullable Blend baseline,
    double[] prior,
    double[] maxWeights,
    boolean histograms,
    double scale)
    implements Serializable {
  /** The sums of each blend, and then Σ w², Σ w² d and Σ w² d² for the rows' gains d. */
  private static final int LENGTH = 2 * Blend.LENGTH + 3;

  /**
   * What the sums say.
   *
   * @param layers the sums of {@link Blend}, and likewise {@code baseline}
   * @param lead by how many standard errors the layers are ahead
   */
  public record Reading(double[] layers, double[] baseline, double lead, double[] histograms) {}

  int length() {
    return LENGTH + (histograms ? Thresholds.length(Math.max(2, prior.length)) : 0);
  }

  /** Reads the sums of a pass. */
  public Reading read(long[] totals) {
    double[] sums = Arrays.stream(totals).mapToDouble(total -> total / scale).toArray();
    double[] ofLayers = Arrays.copyOf(sums, Blend.LENGTH);
    double[] ofBaseline = Arrays.copyOfRange(sums, Blend.LENGTH, 2 * Blend.LENGTH);
    double gain = Blend.loss(ofBaseline) - Blend.loss(ofLayers);
    double variance =
        sums[LENGTH - 1] - 2 * gain * sums[LENGTH - 2] + gain * gain * sums[LENGTH - 3];
    double lead = gain > 0 ? gain * sums[0] / Math.sqrt(Math.max(0, variance)) : 0;
    return new Reading(
        ofLayers,
        ofBaseline,
        baseline == null ? Double.POSITIVE_INFINITY : lead,
        Arrays.copyOfRange(sums, LENGTH, sums.length));
  }

  void add(long[] totals, BinnedRows chunk, List<SeriesState> states) {
    double[] ofLayers = new double[Blend.LENGTH];
    double[] ofBaseline = new double[Blend.LENGTH];
    double[] gains = new double[3];
    double[] counted = new double[length() - LENGTH];
    for (int fold = 0; fold < folds; fold++) {
      int[] rows = new int[chunk.size()];
      int count = 0;
      for (int r = 0; r < rows.length; r++) {
        rows[count] = r;
        count += chunk.folds()[r] == fold ? 1 : 0;
      }
      int[] held = Arrays.copyOf(rows, count);
      double[] counts = new double[count];
      Arrays.setAll(
          counts, i -> Math.min(maxWeights[chunk.classes()[held[i]]], chunk.weights()[held[i]]));
      List<float[][]> logits =
          states.subList(fold * blend.series(), (fold + 1) * blend.series()).stream()
              .map(SeriesState::logits)
              .toList();
      double[] losses = blend.add(ofLayers, counted, logits, prior, chunk, held, counts);
      if (baseline != null) {
        List<float[][]> start = Collections.singletonList(chunk.start());
        double[] before =
            baseline.add(ofBaseline, new double[0], start, prior, chunk, held, counts);
        for (int i = 0; i < count; i++) {
          double gain = before[i] - losses[i];
          gains[0] += counts[i] * counts[i];
          gains[1] += counts[i] * counts[i] * gain;
          gains[2] += counts[i] * counts[i] * gain * gain;
        }
      }
    }
    int at = 0;
    for (double[] sums : List.of(ofLayers, ofBaseline, gains, counted)) {
      for (double sum : sums) {
        totals[at++] += Math.round(scale * sum);
      }
    }
  }
}
