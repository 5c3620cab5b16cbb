package qtsvm.table.prepare;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.time.TimePart;
import qtsvm.table.prepare.time.TimeReader;

/**
 * A column of dates or timestamps: a feature for each of its parts, and then the days since each of
 * some earlier columns.
 *
 * @param since the names of the preparation's first few time columns, in order
 * @param blanks the words that stood for a missing time in training, such as "never", folded
 */
public record TimeInput(
    String name, TimeReader reader, List<Part> parts, List<String> since, List<String> blanks)
    implements Input {

  /**
   * One feature: a part of the time, less {@code first}.
   *
   * @param count how many categories training had from {@code first} on, or 0 for a quantity. The
   *     next index is for a missing time, and for one outside them.
   */
  public record Part(TimePart kind, int first, int count) implements Serializable {
    double of(double seconds) {
      double value = Double.isNaN(seconds) ? seconds : kind.of(seconds) - first;
      return count == 0 || (value >= 0 && value < count) ? value : count;
    }
  }

  /** Copies the lists. */
  public TimeInput {
    parts = List.copyOf(parts);
    since = List.copyOf(since);
    blanks = List.copyOf(blanks);
  }

  static TimeInput fromTree(String name, SavedFields saved) {
    ZoneId zone;
    try {
      zone = ZoneId.of(saved.get("zone", String.class));
    } catch (DateTimeException unknown) {
      throw SavedFields.damaged("zone");
    }
    return new TimeInput(
        name,
        new TimeReader(saved.constant("style", TimeReader.Style.class), zone),
        saved.children("parts").stream()
            .map(
                part ->
                    new Part(
                        part.constant("part", TimePart.class),
                        part.integer("first"),
                        part.integer("count")))
            .toList(),
        saved.list("since", String.class),
        saved.list("blanks", String.class));
  }

  @Override
  public Map<String, Object> toTree() {
    List<?> saved =
        parts.stream()
            .map(part -> Map.of("part", part.kind.word(), "first", part.first, "count", part.count))
            .toList();
    String style = reader.style().name().toLowerCase(Locale.ROOT);
    String zone = reader.zone().getId();
    return Map.of(
        "type", "time", "style", style, "zone", zone, "parts", saved, "since", since, "blanks",
        blanks);
  }

  @Override
  public int width() {
    return parts.size() + since.size();
  }

  @Override
  public List<String> featureNames() {
    return Stream.concat(
            parts.stream()
                .map(part -> part.kind == TimePart.POSITION ? name : name + ":" + part.kind.word()),
            since.stream().map(earlier -> name + " - " + earlier))
        .toList();
  }

  @Override
  public int categoryCount(int feature) {
    int count = feature < parts.size() ? parts.get(feature).count : 0;
    return count == 0 ? 0 : count + 1;
  }

  @Override
  public String categoryName(int feature, int category) {
    Part part = parts.get(feature);
    return category < part.count ? part.kind.describe((long) part.first + category) : "other";
  }

  @Override
  public void write(@Nullable Object cell, Notation notation, Features.Builder row) {
    double seconds = Double.NaN;
    if (cell != null && !isGap(cell, notation)) {
      seconds = measure(cell, notation);
      if (Double.isNaN(seconds)) {
        throw Text.unreadable(cell, name, "a date " + example());
      }
    }
    for (int i = 0; i < parts.size(); i++) {
      row.set(i, parts.get(i).of(seconds));
    }
    for (int i = 0; i < since.size(); i++) {
      row.set(parts.size() + i, (seconds - row.time(i)) / TimeReader.DAY);
    }
    row.addTime(seconds);
  }

  @Override
  public boolean isGap(@Nullable Object cell, Notation notation) {
    return notation.isMissingTime(cell)
        || (!blanks.isEmpty() && cell instanceof String text && blanks.contains(Text.fold(text)));
  }

  @Override
  public double measure(Object cell, Notation notation) {
    double seconds = reader.seconds(Text.tidyCell(cell));
    return Double.isNaN(seconds) ? reader.ofNumber(notation.number(cell)) : seconds;
  }

  private String example() {
    return switch (reader.style()) {
      case DAY_FIRST -> "with the day first, as in training, or such as 2024-01-31";
      case MONTH_FIRST -> "with the month first, as in training, or such as 2024-01-31";
      default -> "that can be read only one way, such as 2024-01-31";
    };
  }
}
