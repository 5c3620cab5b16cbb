package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Text;

/** What the user should know about the columns, gathered into one notice for each kind. */
final class Findings {
  /** Each notice has a place for the list of its items. */
  enum Kind {
    ID("left out as an id: %s; --keep uses it"),
    INDEX("left out as a data frame's row index: %s; --keep uses it"),
    DATE("left out as a date: %s; derive a number from it, or use it with --keep"),
    TEXT("left out as names or free text, with too many different values: %s; --keep uses it"),
    CONSTANT("left out for being empty or constant: %s"),
    DECLARED("left out because the file declares it a date or no input: %s; --keep uses it"),
    NESTED("left out for a type that is not a number, a word or a vector: %s"),
    MAYBE_ID("used as a number, though it looks like an id: %s; see --drop and --categorical"),
    CATEGORIES("encoded as categories: %s"),
    MIXED("holds both numbers and words, all taken as categories: %s; --missing marks a gap"),
    SPELLINGS("taken as one value: %s"),
    GIVEAWAY(
        "all but decides the label alone: %s; if new rows will not have it, leave it out with --drop"),
    NOT_MISSING("taken as a value, not as a missing cell: %s; name it in --missing if it is one"),
    SINGLE_ROW("only one row has the label %s: check it for a typing mistake");

    private final String notice;

    Kind(String notice) {
      this.notice = notice;
    }
  }

  private final Map<Kind, List<String>> items = new EnumMap<>(Kind.class);
  private final List<String> gaps = new ArrayList<>();
  private long missing;

  void add(Kind kind, String item) {
    items.computeIfAbsent(kind, absent -> new ArrayList<>()).add(item);
  }

  void addMissing(String column, long cells) {
    if (cells > 0) {
      missing += cells;
      gaps.add(Text.quote(column) + " (" + cells + ")");
    }
  }

  /** Notes the words that differ in more than the way a number is written. */
  void addSpellings(String column, List<Tally.Value> values) {
    for (Tally.Value value : values) {
      if (value.spellings().size() > 1 && !DecimalMark.isNumber(value.key())) {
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
    if (missing > 0) {
      notices.accept(
          "the model learns from %s as such: %s"
              .formatted(Text.count(missing, "missing cell"), Text.list(gaps)));
    }
  }
}
