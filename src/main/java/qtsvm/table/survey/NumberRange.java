package qtsvm.table.survey;

import java.io.Serializable;

/** The extent of some numbers. */
final class NumberRange implements Serializable {
  private static final long serialVersionUID = 1;

  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private boolean whole = true;

  /** Passes over NaN. */
  void add(double value) {
    if (!Double.isNaN(value)) {
      min = Math.min(min, value);
      max = Math.max(max, value);
      whole &= value == Math.rint(value);
    }
  }

  void merge(NumberRange other) {
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    whole &= other.whole;
  }

  boolean allWhole() {
    return whole;
  }

  double min() {
    return min;
  }

  double max() {
    return max;
  }
}
