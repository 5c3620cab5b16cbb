package qtsvm.table.survey;

import java.io.Serializable;
import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;

/** The extent of a column's numbers, and how many differ if they are few. */
final class NumberRange implements Serializable {
  private static final long serialVersionUID = 1;
  static final int MOST_DISTINCT = 512;

  private final Set<Double> values = new HashSet<>();
  private long count;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private boolean whole = true;

  void add(double value) {
    // The ends are known already, and in a sparse column they are most of the values.
    if (value != min && value != max) {
      // Adding zero turns -0.0 into 0.0.
      remember(value + 0.0);
    }
    count++;
    min = Math.min(min, value);
    max = Math.max(max, value);
    whole &= value == Math.rint(value);
  }

  void merge(NumberRange other) {
    other.values.forEach(this::remember);
    count += other.count;
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    whole &= other.whole;
  }

  long count() {
    return count;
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

  /** The number of distinct values, unless there are more than {@link #MOST_DISTINCT}. */
  OptionalInt distinct() {
    return values.size() > MOST_DISTINCT ? OptionalInt.empty() : OptionalInt.of(values.size());
  }

  private void remember(double value) {
    if (values.size() <= MOST_DISTINCT) {
      values.add(value);
    }
  }
}
