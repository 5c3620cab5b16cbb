package qtsvm.table.survey;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import qtsvm.table.Limits;
import qtsvm.table.Table;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Text;
import qtsvm.table.survey.CellCounts.Mode;
import qtsvm.table.survey.Findings.Kind;
import scala.Tuple2;

/**
 * Decides what one column becomes: numbers, categories, a vector or nothing.
 *
 * @param wanted whether the user named the column as a feature
 */
record ColumnJudge(
    Table table,
    TableCounts whole,
    LabelColumn label,
    int column,
    boolean wanted,
    Findings findings) {
  /** Up to this many values, numbers and words together are a scale such as 2, 3, 4, "more". */
  private static final int LONGEST_SCALE = 12;

  /** Past this many categories, those of a single row are pooled with the unseen ones. */
  private static final int FEW_CATEGORIES = 100;

  Optional<Input> verdict() {
    CellCounts profile = profile();
    if (profile.mode == Mode.VECTORS) {
      return vector();
    }
    if (profile.numbers.count() == 0) {
      return categorical(profile);
    }
    Notation notation = table.notation();
    List<Tally.Value> strays =
        profile.words.values(notation).stream()
            .filter(word -> !notation.isMissingNumber(word.spelling()))
            .toList();
    if (strays.isEmpty()) {
      return numeric();
    }
    if (areMistakes(strays)) {
      throw stray(strays);
    }
    Optional<Input> input = categorical(TableCounts.asWords(table, column, label.rows()));
    input.ifPresent(kept -> findings.add(Kind.MIXED, Text.quote(name())));
    return input;
  }

  /** Whether the words among a column's numbers are slips, and not categories or codes. */
  private boolean areMistakes(List<Tally.Value> strays) {
    NumberRange numbers = profile().numbers;
    long count = profile().words.count();
    int distinct = numbers.distinct().orElse(NumberRange.MOST_DISTINCT);
    if (20 * count < numbers.count()) {
      return true;
    }
    return distinct + strays.size() > LONGEST_SCALE && strays.size() < Math.min(20, distinct);
  }

  private Optional<Input> numeric() {
    NumberRange numbers = profile().numbers;
    long missing = profile().missing + profile().words.count();
    if (numbers.min() == numbers.max() && missing == 0) {
      return leaveOut(Kind.CONSTANT);
    }
    if (!wanted) {
      boolean named = Lookalikes.isIdName(name());
      boolean counts = Lookalikes.countRows(numbers, whole.labelled + whole.unlabelled.missing);
      if (!counts && numbers.allWhole() && Lookalikes.isCodeName(name())) {
        return categorical(TableCounts.asWords(table, column, label.rows()));
      }
      boolean unnamedCode = column == 0 && name().equals("c1") && numbers.min() >= 10_000;
      if ((counts && column == 0) || (Lookalikes.areSerials(numbers) && (named || unnamedCode))) {
        return leaveOut(Kind.ID);
      }
      if (Lookalikes.areDateNumbers(name(), numbers)) {
        return leaveOut(Kind.DATE);
      }
      if (counts || (named && numbers.allWhole())) {
        findings.add(Kind.MAYBE_ID, Text.quote(name()));
      }
    }
    findings.addMissing(name(), missing);
    return Optional.of(new Input.Numeric(name(), Double.NaN));
  }

  private Optional<Input> categorical(CellCounts cells) {
    Notation notation = table.notation();
    List<Tally.Value> words = cells.words.values(notation);
    // Beside empty cells, NA says something else than they do.
    boolean empties = cells.missing > cells.marks.count() && !words.isEmpty();
    List<Tally.Value> marks =
        cells.marks.values(notation).stream()
            .filter(
                mark ->
                    label.isDeclaredValue(mark)
                        || Lookalikes.belongsAmong(mark, words)
                        || (empties && mark.key().equals("na")))
            .toList();
    List<Tally.Value> values = Tally.joined(words, marks);
    long missing = cells.missing - marks.stream().mapToLong(Tally.Value::count).sum();
    if (values.size() + Long.signum(missing) < 2) {
      return leaveOut(Kind.CONSTANT);
    }
    if (!wanted && Lookalikes.areDates(values)) {
      return leaveOut(Kind.DATE);
    }
    if (cells.words.overflowed()
        || values.size() > Limits.CATEGORIES
        || (!wanted && Lookalikes.areNames(values.size(), cells.words.count()))) {
      return tooManyValues();
    }
    findings.add(Kind.CATEGORIES, Text.quote(name()) + " (" + values.size() + ")");
    findings.addSpellings(name(), values);
    findings.addValues(name(), marks);
    findings.addMissing(name(), missing);
    int fewest = values.size() > FEW_CATEGORIES ? 2 : 1;
    List<Tally.Value> kept = values.stream().filter(value -> value.count() >= fewest).toList();
    return Optional.of(new Input.Nominal(name(), Tally.vocabulary(kept)));
  }

  private Optional<Input> tooManyValues() {
    if (wanted) {
      throw new IllegalArgumentException(
          "column %s has more than the limit of %s for categories: group them, or leave it out"
              .formatted(Text.quote(name()), Text.count(Limits.CATEGORIES, "value")));
    }
    return leaveOut(Lookalikes.isIdName(name()) ? Kind.ID : Kind.TEXT);
  }

  private Optional<Input> vector() {
    CellCounts profile = profile();
    int width = profile.longestVector;
    if (width == 0) {
      return leaveOut(Kind.CONSTANT);
    }
    boolean ragged = profile.shortestVector != width;
    if (ragged || (profile.missing > 0 && width > Input.Vector.WIDEST_GAP)) {
      throw new IllegalArgumentException(
          "column %s holds %s: give every row a vector of one length, or leave it out with --drop"
              .formatted(
                  Text.quote(name()),
                  ragged
                      ? "vectors of " + profile.shortestVector + " to " + width
                      : Text.count(profile.missing, "null")));
    }
    findings.addMissing(name(), profile.missing);
    Integer base = table.hints().libsvmBase();
    return Optional.of(
        new Input.Vector(name(), width, base == null ? 0 : base, base != null, true));
  }

  private IllegalArgumentException stray(List<Tally.Value> strays) {
    Set<String> spellings =
        strays.stream().flatMap(word -> word.spellings().stream()).collect(Collectors.toSet());
    int index = column;
    Tuple2<Row, Long> first =
        table.first(row -> spellings.contains(String.valueOf(row.get(index)).strip()));
    String cell = Text.quote(first._1().get(index));
    return new IllegalArgumentException(
        ("data row %d: %s in column %s is not a finite number like the others: correct it, treat"
                + " it as a gap with --missing %s, or see --categorical and --drop")
            .formatted(first._2() + 1, cell, Text.quote(name()), cell));
  }

  private Optional<Input> leaveOut(Kind reason) {
    findings.add(reason, Text.quote(name()));
    return Optional.empty();
  }

  private CellCounts profile() {
    return whole.columns[column];
  }

  private String name() {
    return table.schema().fields()[column].name();
  }
}
