package qtsvm.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/** Measures of a ranking, for labels of 0 and 1. */
public final class Ranks {
  private Ranks() {}

  /** The chance that a row of class 1 outscores one of class 0, with ties as half. */
  public static double auc(double[] scores, int[] labels) {
    double[] ranks = new NaturalRanking().rank(scores);
    double positives = Arrays.stream(labels).sum();
    double sum = IntStream.range(0, labels.length).mapToDouble(r -> labels[r] * ranks[r]).sum();
    return (sum - positives * (positives + 1) / 2) / (positives * (labels.length - positives));
  }

  /** The mean, over the rows of class 1, of the precision among the rows that score as high. */
  public static double averagePrecision(double[] scores, int[] labels) {
    double[] all = Arrays.stream(scores).sorted().toArray();
    double[] positives =
        IntStream.range(0, labels.length)
            .filter(r -> labels[r] == 1)
            .mapToDouble(r -> scores[r])
            .toArray();
    return Arrays.stream(positives)
        .map(least -> (double) atLeast(positives, least) / atLeast(all, least))
        .average()
        .orElseThrow();
  }

  private static long atLeast(double[] scores, double least) {
    return Arrays.stream(scores).filter(score -> score >= least).count();
  }
}
