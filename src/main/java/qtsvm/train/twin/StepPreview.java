package qtsvm.train.twin;

import java.util.Arrays;
import java.util.stream.IntStream;
import qtsvm.linalg.Arithmetic;
import qtsvm.train.twin.objective.SampleEvaluator;

/**
 * A sample on which a step is tried before a pass is spent on it.
 *
 * @param leastTurn a step is not worth a pass unless it changes this share of the scores' variance;
 *     0 to try every step
 */
public record StepPreview(SampleEvaluator sample, double leastTurn) {
  /** Twice the hinge's margin. */
  private static final double NEAR = 1;

  /**
   * Whether the move does little but shift and stretch the scores, which calibration would undo.
   * Only rows near the boundary count, since far ones would swamp them, and keep their class.
   */
  boolean changesLittle(double[] w, double[] move) {
    if (leastTurn == 0) {
      return false;
    }
    double[] scores = sample.rows().values(w);
    int[] near =
        IntStream.range(0, scores.length).filter(r -> Math.abs(scores[r]) < NEAR).toArray();
    double[] before = centred(scores, near);
    double[] after = centred(sample.rows().values(Arithmetic.plusScaled(w, 1, move)), near);
    double overlap = Arithmetic.dot(before, after);
    double sizes = Arithmetic.dot(before, before) * Arithmetic.dot(after, after);

    return overlap > 0 && overlap * overlap > (1 - leastTurn) * sizes;
  }

  private static double[] centred(double[] scores, int[] rows) {
    double mean = Arrays.stream(rows).mapToDouble(r -> scores[r]).average().orElse(0);
    return Arrays.stream(rows).mapToDouble(r -> scores[r] - mean).toArray();
  }
}
