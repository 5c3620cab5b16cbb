package qtsvm.report.evidence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The ROC curve of one class against the rest.
 *
 * @param points false and true positive rates, from (0, 0) to (1, 1)
 */
public record Roc(int label, List<double[]> points) {
  /** Less than a pixel. */
  private static final double LEAST_STEP = 0.002;

  /**
   * Needs rows of the class and of another.
   *
   * @param weights how many rows of the data one row of each class stands for
   */
  static Roc of(
      int label, List<Observation> rows, ToDoubleFunction<Observation> score, double[] weights) {
    record Ranked(double score, int label) {}
    List<Ranked> ranked =
        rows.stream()
            .map(row -> new Ranked(score.applyAsDouble(row), row.label()))
            .sorted(Comparator.comparingDouble(Ranked::score).reversed())
            .toList();
    double[] totals = new double[2];
    ranked.forEach(row -> totals[row.label() == label ? 1 : 0] += weights[row.label()]);

    double[] drawn = {0, 0};
    List<double[]> points = new ArrayList<>();
    points.add(drawn);
    double[] rates = new double[2];
    for (int i = 0; i < ranked.size(); i++) {
      Ranked row = ranked.get(i);
      int side = row.label() == label ? 1 : 0;
      rates[side] += weights[row.label()] / totals[side];
      boolean last = i == ranked.size() - 1;
      // No threshold falls between rows of equal score.
      if (last || ranked.get(i + 1).score() != row.score()) {
        double[] corner = rates.clone();
        if (last || corner[0] - drawn[0] + corner[1] - drawn[1] >= LEAST_STEP) {
          points.add(corner);
          drawn = corner;
        }
      }
    }
    return new Roc(label, points);
  }
}
