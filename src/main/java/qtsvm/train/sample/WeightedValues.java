package qtsvm.train.sample;

import java.util.Arrays;

/** A growing list of weighted numbers, for quantiles. Asking for one reorders the list. */
public final class WeightedValues {
  /** Keeps rounding from deciding which of two values an exact half falls on. */
  private static final double SLACK = 1e-9;

  private double[] values = new double[16];
  private double[] weights = new double[16];
  private int size;
  private double total;

  /** Adds a value, unless its weight is not positive. */
  public void add(double value, double weight) {
    if (weight > 0) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
        weights = Arrays.copyOf(weights, 2 * size);
      }
      values[size] = value;
      weights[size++] = weight;
      total += weight;
    }
  }

  public int size() {
    return size;
  }

  public double total() {
    return total;
  }

  public double value(int i) {
    return values[i];
  }

  public double weight(int i) {
    return weights[i];
  }

  /** The weighted mean, or 0 of nothing. */
  public double mean() {
    double mean = 0;
    for (int i = 0; i < size; i++) {
      mean += weights[i] / total * values[i];
    }
    return mean;
  }

  /** The least value with this share of the weight at or below it, or 0 of nothing. */
  public double quantile(double share) {
    double wanted = share * total * (1 - SLACK);
    int from = 0;
    int to = size;
    double pivot = 0;
    while (from < to) {
      pivot = values[(from + to) >>> 1];
      int below = from;
      int above = to;
      double lighter = 0;
      double equal = 0;
      for (int i = from; i < above; ) {
        if (values[i] < pivot) {
          lighter += weights[i];
          swap(i++, below++);
        } else if (values[i] > pivot) {
          swap(i, --above);
        } else {
          equal += weights[i++];
        }
      }
      if (below > from && lighter >= wanted) {
        to = below;
      } else if (lighter + equal >= wanted) {
        break;
      } else {
        wanted -= lighter + equal;
        from = above;
      }
    }
    return pivot;
  }

  private void swap(int i, int j) {
    double value = values[i];
    values[i] = values[j];
    values[j] = value;
    double weight = weights[i];
    weights[i] = weights[j];
    weights[j] = weight;
  }
}
