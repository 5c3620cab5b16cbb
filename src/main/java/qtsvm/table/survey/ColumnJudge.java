package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import qtsvm.table.Limits;
import qtsvm.table.Table;
import qtsvm.table.prepare.Baseline;
import qtsvm.table.prepare.CategoryInput;
import qtsvm.table.prepare.DurationInput;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.NumberInput;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.TextInput;
import qtsvm.table.prepare.TimeInput;
import qtsvm.table.prepare.VectorInput;
import qtsvm.table.prepare.time.TimeReader;
import qtsvm.table.prepare.time.TimeReader.Style;
import qtsvm.table.survey.CellCounts.Mode;
import qtsvm.table.survey.Findings.Kind;
import scala.Tuple2;

/**
 * Decides what one column becomes: numbers, times, categories, text, a vector or nothing.
 *
 * @param wanted whether the user named the column as a feature
 * @param earlierTimes the time columns before this one
 */
record ColumnJudge(
    Table table,
    TableCounts whole,
    LabelColumn label,
    int column,
    boolean wanted,
    ColumnChoice choice,
    List<String> earlierTimes,
    Findings findings) {
  /** Up to this many values, numbers and words together are a scale such as 2, 3, 4, "more". */
  private static final int LONGEST_SCALE = 12;

  /** More kinds of word among numbers or dates are no slips. */
  private static final int MOST_STRAYS = 20;

  /** Past this many categories, those of a single row may be pooled with the unseen ones. */
  private static final int FEW_CATEGORIES = 100;

  /** A time is measured from this many earlier columns at most, lest the gaps swamp the table. */
  private static final int MOST_GAPS = 5;

  /** From here on a double cannot tell neighbouring whole numbers apart. */
  private static final double LONG_ID = 0x1p53;

  /** The bounds on the features that a text is hashed to. */
  private static final int NARROWEST_TEXT = 1 << 12;

  private static final int WIDEST_TEXT = 1 << 18;

  /** A column that is used. */
  record Verdict(Input input, Baseline baseline) {}

  Optional<Verdict> verdict() {
    CellCounts cells = cells();
    if (cells.mode == Mode.VECTORS) {
      return vector();
    }
    if (cells.present() == cells.words.count()) {
      return categorical(cells);
    }
    Notation notation = table.notation();
    List<Tally.Value> strays =
        cells.words.values(notation).stream()
            .filter(word -> !notation.isMissingNumber(word.spelling()))
            .toList();
    if (areTimes(strays)) {
      return time(strays);
    }
    boolean durations = cells.durations.count() > cells.numerals.count();
    Tally most = durations ? cells.durations : cells.numerals;
    Input input = durations ? new DurationInput(name()) : new NumberInput(name(), Double.NaN);
    if (durations) {
      strays = strays.stream().filter(word -> !notation.isMissingTime(word.spelling())).toList();
    }
    long unread = cells.present() - cells.words.count() - most.count();
    long kinds = strays.size() + cells.times.cells.distinct();
    kinds += (durations ? cells.numerals : cells.durations).distinct();
    if (kinds > 0 || cells.words.overflowed()) {
      boolean scale = durations && most.distinct() <= LONGEST_SCALE;
      if (scale || !areMistakes(most, cells.words.count() + unread, kinds)) {
        Optional<Verdict> verdict = categorical(asWords());
        if (cells.numerals.count() > 0
            && verdict.filter(used -> used.input().vocabulary() != null).isPresent()) {
          findings.add(Kind.MIXED, Text.quote(name()));
        }
        return verdict;
      }
      requireReadable(durations ? "a duration" : "a finite number", input);
    }
    long missing = cells.missing + cells.words.count() + unread;
    if (durations) {
      findings.add(Kind.DURATION, Text.quote(name()));
      // A bare number among durations is seconds.
      cells.seconds.merge(cells.numbers);
      return quantity(input, cells.seconds, missing - cells.numerals.count());
    }
    return numeric(missing);
  }

  /**
   * Whether four cells of five are times, leaving aside a few words such as "never". The seasons
   * 2010-11 to 2015-16 are not, though some of them read as months.
   */
  private boolean areTimes(List<Tally.Value> strays) {
    CellCounts cells = cells();
    Tally times = cells.times.cells;
    long numbered =
        strays.stream().filter(word -> word.key().chars().anyMatch(Character::isDigit)).count();
    boolean blanks =
        !cells.words.overflowed() && strays.size() <= Math.min(MOST_STRAYS, times.distinct() - 1);
    return 10 * numbered < times.distinct()
        && 5 * times.count() >= 4 * (cells.present() - (blanks ? cells.words.count() : 0));
  }

  /** Whether the words among a column's numbers are slips, and not categories or codes. */
  private static boolean areMistakes(Tally numbers, long count, long kinds) {
    return 20 * count < numbers.count()
        || (numbers.distinct() + kinds > LONGEST_SCALE
            && kinds < Math.min(MOST_STRAYS, numbers.distinct()));
  }

  private Optional<Verdict> numeric(long missing) {
    Tally numerals = cells().numerals;
    NumberRange numbers = cells().numbers;
    boolean counts = Lookalikes.countRows(cells(), whole.labelled + whole.unlabelled.missing);
    if (!counts && areCodes()) {
      return categorical(asWords());
    }
    boolean named = Lookalikes.isIdName(name());
    if (!wanted && numbers.min() < numbers.max()) {
      boolean unnamedCode = column == 0 && name().equals("c1") && numbers.min() >= 10_000;
      if ((counts && column == 0) || (Lookalikes.areSerials(cells()) && (named || unnamedCode))) {
        return leaveOut(Kind.ID);
      }
    }
    Optional<Style> style = Lookalikes.dateNumbers(name(), numbers);
    if (style.isPresent()) {
      TimeReader reader = new TimeReader(style.get(), table.zone());
      double first = reader.ofNumber(numbers.min());
      return time(reader, List.of(), first, reader.ofNumber(numbers.max()), missing);
    }
    if (!wanted && numerals.distinct() > 1 && (counts || (named && numbers.allWhole()))) {
      findings.add(Kind.MAYBE_ID, Text.quote(name()));
    }
    if (!numbers.allWhole() && numerals.hasCodes(table.notation())) {
      findings.add(Kind.MAYBE_CODES, Text.quote(name()));
    }
    if (Lookalikes.areGroups(name(), cells())) {
      findings.addGroups(name());
    }
    return quantity(new NumberInput(name(), Double.NaN), numbers, missing);
  }

  /** Whether the numbers stand for things that rows share, and are not quantities. */
  private boolean areCodes() {
    Tally numerals = cells().numerals;
    NumberRange numbers = cells().numbers;
    if (numerals.seldomRepeats()) {
      return false;
    }
    if (numbers.allWhole() && (cells().mode == Mode.CODES || areLongIds())) {
      return true;
    }
    if (numerals.hasPadded()) {
      return asWords().words.hasCodes(table.notation());
    }
    return numerals.distinct() <= FEW_CATEGORIES && numerals.hasCodes(table.notation());
  }

  /** Whether most numbers have more digits than a double keeps. Others may stand for none. */
  private boolean areLongIds() {
    NumberRange numbers = cells().numbers;
    if (Math.max(numbers.max(), -numbers.min()) < LONG_ID
        || table.schema().fields()[column].dataType().typeName().matches("float|double")) {
      return false;
    }
    List<Tally.Value> ids = cells().numerals.values(table.notation());
    long tooLong =
        ids.stream().filter(id -> Math.abs(table.notation().number(id.key())) >= LONG_ID).count();
    return 2 * tooLong > ids.size();
  }

  private Optional<Verdict> quantity(Input input, NumberRange range, long missing) {
    return range.min() == range.max() && missing == 0
        ? leaveOut(Kind.CONSTANT)
        : use(input, missing, range.min(), range.max(), 0);
  }

  private Optional<Verdict> time(List<Tally.Value> strays) {
    CellCounts cells = cells();
    TimeReader reader = cells.times.reader(table, column, findings);
    NumberRange range = cells.times.range(reader.style());
    long missing = whole.labelled - cells.times.cells.count();
    List<Tally.Value> others = new ArrayList<>(cells.durations.values(table.notation()));
    // A spreadsheet writes the dates that lost their format as numbers.
    if (Style.ofNumbers(cells.numbers.min(), cells.numbers.max()).isPresent()) {
      range.add(reader.ofNumber(cells.numbers.min()));
      range.add(reader.ofNumber(cells.numbers.max()));
      missing -= cells.numerals.count();
    } else {
      others.addAll(cells.numerals.values(table.notation()));
    }
    others.addAll(strays);
    List<String> blanks = new ArrayList<>();
    others.forEach(value -> blanks.addAll(value.spellings()));
    blanks.removeIf(table.notation()::isMissingTime);
    if (blanks.size() > MOST_STRAYS) {
      TimeInput strict = new TimeInput(name(), reader, List.of(), List.of(), List.of());
      requireReadable("a date", strict);
      blanks.clear();
    }
    blanks.forEach(
        blank -> findings.add(Kind.NO_DATE, Text.quote(blank) + " in " + Text.quote(name())));
    return time(
        reader, blanks.stream().map(Text::fold).toList(), range.min(), range.max(), missing);
  }

  private Optional<Verdict> time(
      TimeReader reader, List<String> blanks, double min, double max, long missing) {
    if (min == max && missing == 0 && earlierTimes.isEmpty()) {
      return leaveOut(Kind.CONSTANT);
    }
    double[] sample = sample(new TimeInput(name(), reader, List.of(), List.of(), blanks));
    TimeInput input =
        new TimeInput(
            name(),
            reader,
            TimeFeatures.choose(sample, min, max, whole.labelled - missing),
            earlierTimes.stream().limit(MOST_GAPS).toList(),
            blanks);
    earlierTimes.add(name());
    findings.add(Kind.TIME, Text.quote(name()));
    findings.addMissing(name(), missing);
    // Later rows are expected to have later times, so there are no bins to compare.
    return Optional.of(new Verdict(input, baseline(missing, min, max, new double[0], input, 0)));
  }

  private Optional<Verdict> categorical(CellCounts cells) {
    Notation notation = table.notation();
    Tally tally = cells.words;
    boolean seldom = tally.seldomRepeats();
    if (cells().mode != Mode.WORDS && (seldom || tally.distinct() > FEW_CATEGORIES)) {
      double length = Arrays.stream(sample(new TextInput(name(), 1))).average().orElse(0);
      if (Lookalikes.isText(tally, length, wanted)) {
        if (choice.hashesText()) {
          return text(length * tally.count(), cells.missing);
        }
        findings.add(Kind.WIDE_TEXT, Text.quote(name()));
      } else if (Lookalikes.haveUnits(whole.sample().stream().map(row -> row[column]))) {
        findings.add(Kind.UNITS, Text.quote(name()));
      }
    }
    if (seldom && !wanted) {
      return leaveOut(Lookalikes.isIdName(name()) ? Kind.ID : Kind.NAMES);
    }
    List<Tally.Value> words =
        (tally.overflowed() ? TableCounts.commonest(table, column, label.rows()) : tally)
            .values(notation);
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
    long missing = cells.missing - rows(marks);
    if (values.size() + Long.signum(missing) < 2) {
      return leaveOut(Kind.CONSTANT);
    }
    findings.addSpellings(name(), values);
    findings.addValues(name(), marks);
    long present = whole.labelled - missing;
    List<Tally.Value> kept = commonest(values, seldom, present);
    findings.add(Kind.CATEGORIES, Text.quote(name()) + " (" + kept.size() + ")");
    long pooled = present - rows(kept);
    if (pooled > 0) {
      findings.add(Kind.POOLED, Text.quote(name()) + " (" + Text.count(pooled, "row") + ")");
    }
    if (!seldom && Lookalikes.areGroups(name(), values)) {
      findings.addGroups(name());
    }
    // Good and Turing: new values are as frequent as the values that occurred once.
    long novel = pooled + kept.stream().filter(value -> value.count() == 1).count();
    Input input = new CategoryInput(name(), Tally.vocabulary(kept));
    return use(input, missing, 0, 0, (double) novel / Math.max(1, present));
  }

  /**
   * The categories to keep, within the limits. Those of a single row are pooled where that loses
   * under one row in 200, which teaches the model about unseen ones, and where nearly all are such.
   */
  private static List<Tally.Value> commonest(List<Tally.Value> values, boolean seldom, long rows) {
    long singles = values.stream().filter(value -> value.count() == 1).count();
    int fewest = values.size() > FEW_CATEGORIES && (seldom || 200 * singles < rows) ? 2 : 1;
    long[] characters = {0};
    Set<String> keys =
        values.stream()
            .sorted(Comparator.comparingLong(Tally.Value::count).reversed())
            .limit(Limits.CATEGORIES)
            .takeWhile(
                value -> {
                  characters[0] += value.spelling().length();
                  return value.count() >= fewest && characters[0] <= Limits.CATEGORY_CHARACTERS;
                })
            .map(Tally.Value::key)
            .collect(Collectors.toSet());
    return values.stream().filter(value -> keys.contains(value.key())).toList();
  }

  private static long rows(List<Tally.Value> values) {
    return values.stream().mapToLong(Tally.Value::count).sum();
  }

  /** A feature for every two to four words that were written leaves few of them colliding. */
  private Optional<Verdict> text(double words, long missing) {
    int width = Integer.highestOneBit((int) Math.min(WIDEST_TEXT, words / 2));
    findings.add(Kind.TEXT, Text.quote(name()));
    return use(new TextInput(name(), Math.max(NARROWEST_TEXT, width)), missing, 0, 0, 0);
  }

  private Optional<Verdict> vector() {
    CellCounts cells = cells();
    int width = cells.longestVector;
    if (width == 0) {
      return leaveOut(Kind.CONSTANT);
    }
    boolean ragged = cells.shortestVector != width;
    if (ragged || (cells.missing > 0 && width > VectorInput.WIDEST_GAP)) {
      throw new IllegalArgumentException(
          "column %s holds %s: give every row a vector of one length, or leave it out with --drop"
              .formatted(
                  Text.quote(name()),
                  ragged
                      ? "vectors of " + cells.shortestVector + " to " + width
                      : Text.count(cells.missing, "null")));
    }
    Integer base = table.hints().libsvmBase();
    Input input = new VectorInput(name(), width, base == null ? 0 : base, base != null, true);
    return use(input, cells.missing, 0, 0, 0);
  }

  /** Refuses, by its position, the first labelled row whose cell the input cannot read. */
  private void requireReadable(String expected, Input input) {
    int at = column;
    Notation notation = table.notation();
    TableCounts.Labelled labelled = label.rows();
    Table strays =
        table.withRows(table.rows().filter(row -> isStray(row, at, input, notation, labelled)));
    if (strays.rows().isEmpty()) {
      return;
    }
    if (choice.keepsInvalid()) {
      findings.add(Kind.INVALID, Text.quote(name()));
      return;
    }
    Tuple2<Row, Long> first = table.first(row -> isStray(row, at, input, notation, labelled));
    String cell = Text.quote(first._1().get(at));
    throw new IllegalArgumentException(
        ("data row %d: %s in column %s is not %s like the others: correct it, treat"
                + " it as a gap with --missing %s, or see --categorical and --drop")
            .formatted(first._2() + 1, cell, Text.quote(name()), expected, cell));
  }

  private static boolean isStray(
      Row row, int column, Input input, Notation notation, TableCounts.Labelled labelled) {
    Object cell = row.get(column);
    return labelled.has(row, notation)
        && !input.isGap(cell, notation)
        && Double.isNaN(input.measure(cell, notation));
  }

  private Optional<Verdict> use(Input input, long missing, double low, double high, double novel) {
    findings.addMissing(name(), missing);
    return Optional.of(
        new Verdict(input, baseline(missing, low, high, sample(input), input, novel)));
  }

  private Baseline baseline(
      long missing, double low, double high, double[] sample, Input input, double novel) {
    double gaps = (double) missing / whole.labelled;
    return Baseline.of(whole.labelled, gaps, low, high, sample, input.vocabulary() != null, novel);
  }

  /** The measures of the sampled cells that have one, ascending. */
  private double[] sample(Input input) {
    Notation notation = table.notation();
    return whole.sample().stream()
        .map(row -> row[column])
        .filter(Objects::nonNull)
        .filter(cell -> !input.isGap(cell, notation))
        .mapToDouble(cell -> input.measure(cell, notation))
        .filter(value -> !Double.isNaN(value))
        .sorted()
        .toArray();
  }

  /** The column with every cell as a word. It costs another pass, unless all were counted. */
  private CellCounts asWords() {
    CellCounts cells = cells();
    List<Tally> kinds = List.of(cells.words, cells.numerals, cells.durations);
    if (cells.times.cells.count() > 0 || kinds.stream().anyMatch(Tally::overflowed)) {
      return TableCounts.asWords(table, column, label.rows());
    }
    CellCounts words = new CellCounts(Mode.WORDS);
    kinds.forEach(words.words::merge);
    words.marks.merge(cells.marks);
    words.missing = cells.missing;
    return words;
  }

  private Optional<Verdict> leaveOut(Kind reason) {
    findings.add(reason, Text.quote(name()));
    return Optional.empty();
  }

  private CellCounts cells() {
    return whole.columns[column];
  }

  private String name() {
    return table.schema().fields()[column].name();
  }
}
