package qtsvm.table.prepare;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A column of numbers: one feature. True is 1 and false is 0.
 *
 * @param fill stands in for a missing cell: NaN, but for the median in format version 1
 */
public record NumberInput(String name, double fill) implements Input {

  /** Refuses an infinite fill. */
  public NumberInput {
    if (Double.isInfinite(fill)) {
      throw SavedFields.unfillable(name);
    }
  }

  static NumberInput fromTree(String name, SavedFields saved, int version) {
    return new NumberInput(
        name, version > 1 && !saved.has("fill") ? Double.NaN : saved.number("fill"));
  }

  @Override
  public Map<String, Object> toTree() {
    return Double.isNaN(fill) ? Map.of("type", "numeric") : Map.of("type", "numeric", "fill", fill);
  }

  @Override
  public void write(@Nullable Object cell, Notation notation, Features.Builder row) {
    if (cell == null || isGap(cell, notation)) {
      row.set(0, fill);
      return;
    }
    double value = measure(cell, notation);
    if (Double.isNaN(value)) {
      throw Text.unreadable(
          cell, name, "a finite number with a decimal " + Text.fold(notation.decimalMark().name()));
    }
    row.set(0, value);
  }

  @Override
  public boolean isGap(@Nullable Object cell, Notation notation) {
    return notation.isMissingNumber(cell);
  }

  @Override
  public double measure(Object cell, Notation notation) {
    double value = notation.number(cell);
    if (Double.isFinite(value)) {
      return value;
    }
    return switch (Text.fold(cell.toString())) {
      case "true" -> 1;
      case "false" -> 0;
      default -> Double.NaN;
    };
  }

  @Override
  public boolean isQuantity() {
    return true;
  }
}
