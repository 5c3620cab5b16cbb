package qtsvm.table.prepare;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One of the user's columns, and the features that it becomes. */
public sealed interface Input extends Serializable {

  /** The column's name. */
  String name();

  /** How many features the column becomes. */
  default int width() {
    return 1;
  }

  /** The name of each of those features. */
  default List<String> featureNames() {
    return List.of(name());
  }

  /**
   * A column of numbers: one feature.
   *
   * @param fill stands in for a missing cell: NaN, but for the median in format version 1
   */
  record Numeric(String name, double fill) implements Input {
    /** The cell's feature. Refuses words and infinities. */
    public double value(@Nullable Object cell, Notation notation) {
      if (notation.isMissingNumber(cell)) {
        return fill;
      }
      double value = notation.number(cell);
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException(
            Text.quote(String.valueOf(cell))
                + " in column "
                + Text.quote(name)
                + " is not a finite number with a decimal "
                + Text.fold(notation.decimalMark().name())
                + ": correct the cell or empty it");
      }
      return value;
    }
  }

  /** A column of categories: one feature, which is the category's index. */
  record Nominal(String name, Vocabulary categories) implements Input {
    /** The index of a missing cell. */
    public int missing() {
      return categories.size();
    }

    /** The last index, of the values that were rare in training or never occurred. */
    public int other() {
      return categories.size() + 1;
    }

    /** The cell's index. */
    public int index(@Nullable Object cell, Notation notation) {
      if (cell == null || categories.isGap(cell, notation)) {
        return missing();
      }
      int index = categories.indexOf(cell, notation);
      return index < 0 ? other() : index;
    }
  }

  /**
   * A column of categories in format version 1: one 0/1 feature for each, but of two categories
   * only for the second.
   *
   * @param fill the category that stands in for a missing cell, and for one unseen in training
   */
  record Categorical(String name, Vocabulary categories, int fill) implements Input {
    @Override
    public int width() {
      return categories.size() - firstEncoded();
    }

    @Override
    public List<String> featureNames() {
      return categories.values().stream().skip(firstEncoded()).map(v -> name + "=" + v).toList();
    }

    /** The first category that has a feature. */
    public int firstEncoded() {
      return categories.size() == 2 ? 1 : 0;
    }

    /** The cell's category. */
    public int category(@Nullable Object cell, Notation notation) {
      int index =
          cell == null || notation.isMissing(cell) ? -1 : categories.indexOf(cell, notation);
      return index < 0 ? fill : index;
    }
  }

  /**
   * A column of vectors, each a {@code double[]} or {@link Features}, which are used as they are.
   *
   * @param firstIndex the number by which the user knows the first element
   * @param anyWidth whether other lengths are padded or cut: LIBSVM files do not state theirs
   * @param gaps whether NaN elements and missing cells are passed on as NaN, and not refused
   */
  record Vector(String name, int width, int firstIndex, boolean anyWidth, boolean gaps)
      implements Input {
    /** A missing cell is a dense row of NaN, which must not swamp sparse data. */
    public static final int WIDEST_GAP = 10_000;

    /** A column of finite numbers. */
    public Vector(String name, int width, int firstIndex, boolean anyWidth) {
      this(name, width, firstIndex, anyWidth, false);
    }

    @Override
    public List<String> featureNames() {
      return new Names(width, i -> name + "[" + (firstIndex + i) + "]");
    }

    void write(@Nullable Object cell, Features.Builder row) {
      if (cell instanceof Features sparse) {
        requireWidth(sparse.size());
        for (int k = 0; k < sparse.indices().length && sparse.indices()[k] < width; k++) {
          row.set(sparse.indices()[k], checked(sparse.values()[k]));
        }
      } else if (cell instanceof double[] dense) {
        requireWidth(dense.length);
        for (int i = 0; i < Math.min(width, dense.length); i++) {
          row.set(i, checked(dense[i]));
        }
      } else if (cell == null && gaps && width <= WIDEST_GAP) {
        IntStream.range(0, width).forEach(i -> row.set(i, Double.NaN));
      } else {
        throw refusal(Text.quote(String.valueOf(cell)) + " where a vector of numbers belongs");
      }
    }

    private void requireWidth(int actual) {
      if (actual != width && !anyWidth) {
        throw refusal("a vector of " + actual + " numbers where the model takes " + width);
      }
    }

    private double checked(double value) {
      if (gaps ? Double.isInfinite(value) : !Double.isFinite(value)) {
        throw refusal("a vector with the element " + value);
      }
      return value;
    }

    private IllegalArgumentException refusal(String what) {
      return new IllegalArgumentException(
          "column " + Text.quote(name) + " holds " + what + ": correct the row or remove it");
    }
  }
}
