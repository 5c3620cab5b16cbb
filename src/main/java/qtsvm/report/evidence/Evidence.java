package qtsvm.report.evidence;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import qtsvm.verified.Suspicion;

/**
 * What a report keeps of the rows: sums over all of them, and a sample. Its size does not grow with
 * the data, and the evidence of partitions merges into that of the whole.
 */
public final class Evidence implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The sample holds about this many feature values, within the bounds on its rows. */
  private static final int SAMPLED_VALUES = 1_000_000;

  private static final int MOST_SAMPLED = 20_000;
  private static final int LEAST_SAMPLED = 500;

  private final Suspicion suspicion;
  private final long[] counts;
  private double squaredError;

  public final RowSample sample;
  public final Suspects suspects = new Suspects();
  public final Reliability reliability = new Reliability();

  /** No rows yet, for a model that judges labels so and has this many features. */
  public Evidence(Suspicion suspicion, int features) {
    this.suspicion = suspicion;
    this.counts = new long[suspicion.calibration().slopes().length];
    int size = Math.max(LEAST_SAMPLED, Math.min(MOST_SAMPLED, SAMPLED_VALUES / features));
    this.sample = new RowSample(size, counts.length);
  }

  /** Takes in a row. {@code cells} is asked only if its label is suspect. */
  public Evidence add(Observation row, Supplier<List<String>> cells) {
    double[] probabilities = suspicion.calibration().probabilities(row.raw());
    counts[row.label()]++;
    for (int k = 0; k < probabilities.length; k++) {
      double error = probabilities[k] - (k == row.label() ? 1 : 0);
      squaredError += error * error;
    }
    reliability.add(probabilities, row.label());
    suspects.add(row, suspicion, cells);
    sample.add(row);
    return this;
  }

  /** Takes in the evidence of other rows. */
  public Evidence merge(Evidence other) {
    for (int k = 0; k < counts.length; k++) {
      counts[k] += other.counts[k];
    }
    squaredError += other.squaredError;
    reliability.merge(other.reliability);
    suspects.merge(other.suspects);
    sample.merge(other.sample);
    return this;
  }

  public long rows() {
    return Arrays.stream(counts).sum();
  }

  /** By convention, that of one class where there are two, and the sum over classes otherwise. */
  public double brierScore() {
    return squaredError / rows() / (counts.length == 2 ? 2 : 1);
  }

  /** The second class's curve where there are two, and otherwise that of each class with rows. */
  public List<Roc> curves() {
    List<Observation> rows = sample.rows();
    double[] sampled = new double[counts.length];
    rows.forEach(row -> sampled[row.label()]++);
    double[] weights =
        IntStream.range(0, counts.length).mapToDouble(k -> counts[k] / sampled[k]).toArray();
    return IntStream.range(counts.length == 2 ? 1 : 0, counts.length)
        .filter(k -> counts[k] > 0 && counts[k] < rows())
        .mapToObj(k -> Roc.of(k, rows, row -> logOdds(row.raw(), k), weights))
        .toList();
  }

  /** Orders rows as the class's probability does, but does not round to ties near 0 and 1. */
  private static double logOdds(double[] raw, int label) {
    double rival = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < raw.length; k++) {
      rival = k == label ? rival : Math.max(rival, raw[k]);
    }
    double others = 0;
    for (int k = 0; k < raw.length; k++) {
      others += k == label ? 0 : Math.exp(raw[k] - rival);
    }
    return raw[label] - rival - Math.log(others);
  }
}
