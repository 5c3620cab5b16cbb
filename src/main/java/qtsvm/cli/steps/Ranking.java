package qtsvm.cli.steps;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import qtsvm.report.evidence.Scorecard.Threshold;

/** How well one class's probability sorts its rows from the others. */
final class Ranking implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The bins share the log-odds from minus this to plus this. */
  private static final double REACH = 16;

  private static final double[] THRESHOLDS = {
    0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9
  };

  /** The other rows and then the class's own, by narrow ranges of the log-odds. */
  private final long[][] bins;

  /** The same two kinds of rows that reach each threshold. */
  private final long[][] reaching = new long[2][THRESHOLDS.length];

  /**
   * A probability from which the class is predicted.
   *
   * @param others the share of the other rows that is then predicted rightly
   * @param own that of the class's rows
   */
  record Cut(double probability, double others, double own) {}

  /** Many classes get coarser bins, so that all their rankings take a few megabytes. */
  Ranking(int classes) {
    bins = new long[2][Math.max(1 << 9, Math.min(1 << 14, (1 << 18) / classes))];
  }

  void add(boolean own, double probability) {
    int count = bins[0].length;
    double bin = count * (0.5 + Math.log(probability / (1 - probability)) / (2 * REACH));
    bins[own ? 1 : 0][(int) Math.max(0, Math.min(count - 1, bin))]++;
    for (int i = 0; i < THRESHOLDS.length && probability >= THRESHOLDS[i]; i++) {
      reaching[own ? 1 : 0][i]++;
    }
  }

  void merge(Ranking other) {
    Scores.addTo(bins, other.bins);
    Scores.addTo(reaching, other.reaching);
  }

  /** Whether there are rows of the class, and others. */
  boolean exists() {
    return rows(0) > 0 && rows(1) > 0;
  }

  /** The area under the ROC curve. Two rows in one bin count as a tie. */
  double area() {
    double below = 0;
    double pairs = 0;
    for (int bin = 0; bin < bins[0].length; bin++) {
      pairs += bins[1][bin] * (below + bins[0][bin] / 2.0);
      below += bins[0][bin];
    }
    return pairs / rows(0) / rows(1);
  }

  /** The mean, over the class's rows, of the precision among the rows that rank as high. */
  double averagePrecision() {
    double own = 0;
    double all = 0;
    double sum = 0;
    for (int bin = bins[0].length - 1; bin >= 0; bin--) {
      own += bins[1][bin];
      all += bins[0][bin] + bins[1][bin];
      sum += bins[1][bin] == 0 ? 0 : bins[1][bin] * own / all;
    }
    return sum / own;
  }

  /** The thresholds that some row reaches. */
  List<Threshold> thresholds() {
    List<Threshold> lines = new ArrayList<>();
    for (int i = 0; i < THRESHOLDS.length; i++) {
      long flagged = reaching[0][i] + reaching[1][i];
      double found = (double) reaching[1][i];
      if (flagged > 0) {
        lines.add(new Threshold(THRESHOLDS[i], flagged, found / flagged, found / rows(1)));
      }
    }
    return lines;
  }

  /** The cut with the greatest sum of the two recalls. */
  Cut balanced() {
    int count = bins[0].length;
    double[] rows = {rows(0), rows(1)};
    long[] below = new long[2];
    Cut best = new Cut(0.5, 0, 0);
    for (int bin = 0; bin < count - 1; bin++) {
      below[0] += bins[0][bin];
      below[1] += bins[1][bin];
      double odds = Math.exp(2 * REACH * ((bin + 1.0) / count - 0.5));
      Cut cut = new Cut(odds / (1 + odds), below[0] / rows[0], 1 - below[1] / rows[1]);
      best = cut.others + cut.own > best.others + best.own ? cut : best;
    }
    return best;
  }

  private double rows(int kind) {
    return (double) Arrays.stream(bins[kind]).sum();
  }
}
