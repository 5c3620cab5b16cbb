package qtsvm.table.prepare;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that a column of categories or labels took in training.
 *
 * @param values each in the user's most frequent spelling
 * @param keys the {@link Notation#key} of each value, in ascending order of {@link #compare}
 */
public record Vocabulary(List<String> values, List<String> keys) implements Serializable {

  /** Copies the lists. */
  public Vocabulary {
    values = List.copyOf(values);
    keys = List.copyOf(keys);
    if (values.size() != keys.size()) {
      throw new IllegalArgumentException(values.size() + " values have " + keys.size() + " keys");
    }
  }

  /** The number of values. */
  public int size() {
    return values.size();
  }

  /** The position of a cell's value, or -1 if training never saw it. */
  public int indexOf(Object cell, Notation notation) {
    return Math.max(-1, Collections.binarySearch(keys, notation.key(cell), Vocabulary::compare));
  }

  /** Whether a cell is missing. One that only looks so, as NA does, may be among the values. */
  public boolean isGap(@Nullable Object cell, Notation notation) {
    return cell == null
        || (notation.isMissing(cell)
            && (notation.isSurelyMissing(cell) || indexOf(cell, notation) < 0));
  }

  /** Whether every value is a number that a double keeps, and not a code such as "007". */
  public boolean numeric() {
    return keys.stream().allMatch(key -> Math.abs(DecimalMark.POINT.plain(key)) < 1e15)
        && values.stream().noneMatch(value -> value.matches("0\\d.*"));
  }

  /** Orders keys: numbers by value, then words. */
  public static int compare(String key, String other) {
    int order = Double.compare(DecimalMark.POINT.plain(key), DecimalMark.POINT.plain(other));
    return order != 0 ? order : key.compareTo(other);
  }
}
