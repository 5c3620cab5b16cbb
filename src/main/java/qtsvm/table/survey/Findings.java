package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Text;

/** What the user should know about the columns, gathered into one notice for each kind. */
final class Findings {
  /** In the order of the harm that overlooking it can do. Each has a place for its items. */
  enum Kind {
    MANY_CLASSES(
        "each value of the label is a class: %s; if it is a quantity, cut it into bands, since qtsvm does no regression"),
    GIVEAWAY(
        "all but decides the label alone: %s; if new rows will not have it, leave it out with --drop"),
    AMBIGUOUS_DATE(
        "nothing shows whether the day or the month comes first: %s; write dates as 2024-01-31 to settle it"),
    RANDOM_SPLIT("held-out figures are for rows drawn at random from these, and may flatter: %s"),
    SINGLE_ROW("only one row has the label %s: check it for a typing mistake"),
    MAYBE_ID("used as a number, though it looks like an id: %s; see --drop and --categorical"),
    MAYBE_CODES(
        "used as a number, though it spells some in two ways, as 2.1 and 2.10: %s; --categorical keeps them apart"),
    UNITS("not read as numbers, for the unit in its cells: %s; remove the unit"),
    MIXED("holds both numbers and words, all taken as categories: %s; --missing marks a gap"),
    INVALID("has cells that cannot be read, which are taken as missing: %s"),
    NO_DATE("taken as a missing date: %s"),
    NOT_MISSING("taken as a value, not as a missing cell: %s; name it in --missing if it is one"),
    SPELLINGS("taken as one value: %s"),
    NESTED("left out for a type that is not a number, a word, a time or a vector: %s"),
    WIDE_TEXT("not read as free text, which needs the default surface, solver and capMode: %s"),
    NAMES("left out as names, with too many different values: %s; --keep uses it"),
    DECLARED("left out because the file declares it a date or no input: %s; --keep uses it"),
    ID("left out as an id: %s; --keep uses it"),
    INDEX("left out as a data frame's row index: %s; --keep uses it"),
    CONSTANT("left out for being empty or constant: %s"),
    POOLED("categories that were rare are pooled with the unseen ones: %s"),
    TEXT("read as free text, word by word: %s"),
    TIME("read as a time, with its weekday and the like: %s"),
    DURATION("read as a duration or a time of day, in seconds: %s"),
    CATEGORIES("encoded as categories: %s");

    private final String notice;

    Kind(String notice) {
      this.notice = notice;
    }
  }

  private final Map<Kind, Set<String>> items = new EnumMap<>(Kind.class);
  private final Map<String, Long> gaps = new LinkedHashMap<>();
  private final List<String> groups = new ArrayList<>();

  void add(Kind kind, String item) {
    items.computeIfAbsent(kind, absent -> new LinkedHashSet<>()).add(item);
  }

  void addMissing(String column, long cells) {
    if (cells > 0) {
      gaps.put(column, cells);
    }
  }

  /** Remembers a column of ids that repeat. */
  void addGroups(String column) {
    groups.add(column);
  }

  /** Notes that held-out rows share their period, or their ids, with the rows that train. */
  void addRandomSplit(List<String> times) {
    List<String> cures = new ArrayList<>();
    if (!times.isEmpty()) {
      cures.add("if the model will score later rows, name %s with --time".formatted(any(times)));
    }
    if (!groups.isEmpty()) {
      cures.add("if it will meet new values of %s, name that with --group".formatted(any(groups)));
    }
    if (!cures.isEmpty()) {
      add(Kind.RANDOM_SPLIT, String.join("; ", cures));
    }
  }

  private static String any(List<String> columns) {
    return (columns.size() > 1 ? "one of " : "") + Text.quoteAll(columns);
  }

  /** Such as: lack "a", and have "b" in addition. */
  static String difference(List<String> lacking, List<String> added) {
    List<String> parts = new ArrayList<>();
    if (!lacking.isEmpty()) {
      parts.add("lack " + Text.quoteAll(lacking));
    }
    if (!added.isEmpty()) {
      parts.add("have " + Text.quoteAll(added) + " in addition");
    }
    return String.join(", and ", parts);
  }

  /** Notes the spellings that differ in more than a number's sign. */
  void addSpellings(String column, List<Tally.Value> values) {
    for (Tally.Value value : values) {
      if (value.spellings().size() > 1
          && (!DecimalMark.isNumber(value.key())
              || Tally.areTwoNumerals(value.key(), value.spellings()))) {
        List<String> quoted = value.spellings().stream().limit(3).map(Text::quote).toList();
        add(Kind.SPELLINGS, String.join(" = ", quoted) + " in " + Text.quote(column));
      }
    }
  }

  /** Notes the marks of a missing cell that are taken as values. */
  void addValues(String column, List<Tally.Value> marks) {
    marks.forEach(
        mark -> add(Kind.NOT_MISSING, Text.quote(mark.spelling()) + " in " + Text.quote(column)));
  }

  void report(Consumer<String> notices) {
    items.forEach((kind, list) -> notices.accept(kind.notice.formatted(Text.list(list))));
    if (!gaps.isEmpty()) {
      long missing = gaps.values().stream().mapToLong(Long::longValue).sum();
      List<String> emptiestFirst =
          gaps.entrySet().stream()
              .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
              .map(gap -> Text.quote(gap.getKey()) + " (" + gap.getValue() + ")")
              .toList();
      notices.accept(
          "the model learns from %s as such: %s"
              .formatted(Text.count(missing, "missing cell"), Text.list(emptiestFirst)));
    }
  }
}
