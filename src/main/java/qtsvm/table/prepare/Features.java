package qtsvm.table.prepare;

import java.util.Arrays;

/** A vector of length {@code size} that is zero but for {@code values} at ascending indices. */
public record Features(int size, int[] indices, double[] values) {

  /** The vector with its zeros. */
  public double[] toArray() {
    double[] dense = new double[size];
    for (int k = 0; k < indices.length; k++) {
      dense[indices[k]] = values[k];
    }
    return dense;
  }

  /** Collects a row's features, one input after the other. */
  static final class Builder {
    private int[] indices;
    private double[] values;
    private int stored;
    private int size;

    Builder(int capacity) {
      indices = new int[capacity];
      values = new double[capacity];
    }

    /** Sets a feature of the current input. */
    void set(int index, double value) {
      if (value == 0) {
        return;
      }
      if (stored == indices.length) {
        indices = Arrays.copyOf(indices, 2 * stored + 8);
        values = Arrays.copyOf(values, indices.length);
      }
      indices[stored] = size + index;
      values[stored++] = value;
    }

    /** Ends the current input, which had this many features. */
    void advance(int width) {
      size += width;
    }

    Features build() {
      return new Features(size, Arrays.copyOf(indices, stored), Arrays.copyOf(values, stored));
    }
  }
}
