package qtsvm.report.evidence;

import java.util.List;

/**
 * The figures of {@code qtsvm evaluate}, over all labelled rows.
 *
 * @param unknownLabels the rows with a label that the model does not know, which count as mistakes
 * @param constantLogLoss the log loss of giving every row the classes' shares
 * @param sought the class that {@code averagePrecision} and {@code thresholds} are about
 */
public record Scorecard(
    long rows,
    long unknownLabels,
    double accuracy,
    double f1,
    double auc,
    List<Line> classes,
    double logLoss,
    double constantLogLoss,
    int sought,
    double averagePrecision,
    List<Threshold> thresholds) {

  /** What is found by flagging the {@code rows} whose probability of a class is at least this. */
  public record Threshold(double probability, long rows, double precision, double recall) {}

  /**
   * The figures of one class.
   *
   * @param predictedAs how many of its rows were predicted as each class
   */
  public record Line(
      long rows, long[] predictedAs, double precision, double recall, double f1, double auc) {}
}
