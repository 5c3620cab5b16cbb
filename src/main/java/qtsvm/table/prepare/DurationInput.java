package qtsvm.table.prepare;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.time.Durations;

/** A column of durations or times of day: one feature, in seconds. A bare number is seconds. */
public record DurationInput(String name) implements Input {

  @Override
  public Map<String, Object> toTree() {
    return Map.of("type", "duration");
  }

  @Override
  public void write(@Nullable Object cell, Notation notation, Features.Builder row) {
    if (cell == null || isGap(cell, notation)) {
      row.set(0, Double.NaN);
      return;
    }
    double seconds = measure(cell, notation);
    if (Double.isNaN(seconds)) {
      throw Text.unreadable(cell, name, "a duration such as 1:30:00 or 90 min");
    }
    row.set(0, seconds);
  }

  @Override
  public boolean isGap(@Nullable Object cell, Notation notation) {
    return notation.isMissingTime(cell);
  }

  @Override
  public double measure(Object cell, Notation notation) {
    double seconds = Durations.seconds(Text.tidyCell(cell));
    seconds = Double.isNaN(seconds) ? notation.number(cell) : seconds;
    return Double.isFinite(seconds) ? seconds : Double.NaN;
  }

  @Override
  public boolean isQuantity() {
    return true;
  }
}
