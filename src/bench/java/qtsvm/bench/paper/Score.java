package qtsvm.bench.paper;

import qtsvm.bench.support.Folds;
import qtsvm.model.Classifier;
import qtsvm.testing.Fits;
import qtsvm.testing.Table;
import qtsvm.train.settings.Settings;

/**
 * The result of one cross-validation, pooled over its folds.
 *
 * @param accuracy in percent
 * @param f1 of label 1, in percent
 * @param seconds of processor time over all threads, to train and predict
 */
record Score(double accuracy, double f1, double seconds) {

  /** Trains on the labels of {@code given}, and scores against those of {@code truth}. */
  static Score of(Settings settings, Table given, Table truth, Folds folds) {
    long start = cpuNanos();
    long[][] counts = new long[2][2];
    for (int fold = 0; fold < folds.count(); fold++) {
      Classifier model = Fits.fit(folds.training(given, fold), settings).classifier();
      Table test = folds.heldOut(truth, fold);
      for (int row = 0; row < test.size(); row++) {
        double[] raw = Fits.raw(model, test.features()[row]);
        counts[test.labels()[row]][Classifier.argmax(raw)]++;
      }
    }
    return of(counts, (cpuNanos() - start) / 1e9);
  }

  /** From the counts of rows by label and by prediction. */
  static Score of(long[][] counts, double seconds) {
    double wrong = counts[0][1] + counts[1][0];
    double right = counts[0][0] + counts[1][1];
    return new Score(
        100 * right / (right + wrong), 200 * counts[1][1] / (2 * counts[1][1] + wrong), seconds);
  }

  static Score fromNumbers(double[] numbers) {
    return new Score(numbers[0], numbers[1], numbers[2]);
  }

  double[] toNumbers() {
    return new double[] {accuracy, f1, seconds};
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
