package qtsvm.table.io.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import qtsvm.table.Limits;
import qtsvm.table.io.files.Head;
import qtsvm.table.io.files.ReadOptions;
import qtsvm.table.io.text.FirstRows.Entry;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;

/** Tells a delimited file's header from its titles, its row of units and its data. */
final class HeaderFinder {
  private static final Pattern NO_UNIT = Pattern.compile("\\s*[-–—]*\\s*");

  /** What is a unit even above a column of words: a bracketed word, or a date's pattern. */
  private static final Pattern UNIT =
      Pattern.compile("(?i)\\[[^\\d\\]]+]|\\([^\\d)]+\\)|[ymdhs]{2,4}([-/.: ][ymdhs]{2,4})+");

  private final Head head;
  private final FirstRows sample;
  private final ReadOptions options;
  private final Notation notation;
  private final int[] numeric;
  private final Set<String> knownNames = new HashSet<>(Set.of("label", "class", "target"));

  HeaderFinder(Head head, FirstRows sample, ReadOptions options) {
    this.head = head;
    this.sample = sample;
    this.options = options;
    this.notation = options.notation();
    this.numeric = sample.numericColumns(notation);
    List<String> names = new ArrayList<>();
    Preparation model = options.model();
    if (model != null) {
      names.addAll(model.columns());
    }
    if (options.label() != null) {
      names.add(options.label());
    }
    names.stream()
        .filter(name -> !DecimalMark.isNumber(name))
        .map(Text::fold)
        .forEach(knownNames::add);
  }

  /** The header, if the file has one. Refuses to guess where it could be a row of data. */
  Optional<Entry> header() {
    List<Entry> entries = sample.entries();
    Boolean given = options.header();
    if (given != null) {
      return given ? entries.stream().findFirst() : Optional.empty();
    }
    List<Entry> candidates =
        entries.stream()
            .takeWhile(entry -> !(isFull(entry) && words(entry) == 0 && numbers(entry) > 0))
            .filter(entry -> isFull(entry) && words(entry) > 0)
            .sorted(Comparator.comparingLong(this::merit).reversed())
            .toList();
    if (candidates.isEmpty()) {
      return entries.stream().filter(this::isFull).findFirst().filter(this::namesWithoutContrast);
    }
    Entry best = candidates.get(0);
    if (known(best) == 0 && (numbers(best) > words(best) || 2 * recurring(best) > sample.width())) {
      throw undecided(best);
    }
    if (candidates.size() > 1
        && merit(candidates.get(1)) == merit(best)
        && recurring(candidates.get(1)) == 0) {
      throw head.refusal(
          best.line(),
          ("this line or line %d could be the header: give the number of lines above it, as in"
                  + " --skip-lines %d --header")
              .formatted(candidates.get(1).line(), best.line() - 1));
    }
    return Optional.of(best);
  }

  /** Whether a row right below the header gives units and not data. */
  boolean isUnits(Entry entry) {
    // A dash stands for "no unit", and may well recur below as the mark of a gap.
    int[] named =
        IntStream.range(0, sample.width())
            .filter(i -> !NO_UNIT.matcher(entry.cell(i)).matches())
            .toArray();
    if (numbers(entry) > 0
        || entry.cells().size() > sample.width()
        || Arrays.stream(named).anyMatch(i -> recurs(entry, i))) {
      return false;
    }
    return words(entry) > 0
        ? words(entry) > 1 || named.length < sample.width()
        : sample.width() > 1
            && Arrays.stream(named).allMatch(i -> UNIT.matcher(entry.cell(i)).matches());
  }

  /** Whether a row at the top of a file with no header is a title. */
  boolean isTitle(Entry entry) {
    return options.header() == null && !isFull(entry) && numbers(entry) == 0;
  }

  /** Decides on a first row that has no word where the rows below have numbers. */
  private boolean namesWithoutContrast(Entry first) {
    int width = first.cells().size();
    // What pandas writes for unnamed columns.
    if (width > 3 && IntStream.range(0, width).allMatch(i -> first.cell(i).equals("" + i))) {
      return true;
    }
    long recurring = recurring(first);
    if (known(first) > 0 && (recurring == 0 || numeric.length > 0)) {
      return IntStream.range(0, width).anyMatch(i -> isKnown(first.cell(i)) && !recurs(first, i));
    }
    if (numeric.length > 0 || 2 * recurring > width) {
      return false;
    }
    if (recurring > 0) {
      throw undecided(first);
    }
    return true;
  }

  private IllegalArgumentException undecided(Entry entry) {
    String skip = entry.line() > 1 ? "--skip-lines " + (entry.line() - 1) + " and " : "";
    return head.refusal(
        entry.line(),
        "%s could be a header or a row of data: say which, with %s--header or --no-header"
            .formatted(Text.quote(head.lines().get(entry.line() - 1)), skip));
  }

  /** Names that the user or the model knows count most, then how many different names there are. */
  private long merit(Entry entry) {
    long names = entry.cells().stream().filter(cell -> !cell.isBlank()).distinct().count();
    return known(entry) * Limits.COLUMNS + names;
  }

  private boolean isFull(Entry entry) {
    return 2 * entry.filled() > sample.width();
  }

  private long known(Entry entry) {
    return entry.cells().stream().filter(this::isKnown).count();
  }

  private boolean isKnown(String cell) {
    return knownNames.contains(Text.fold(cell));
  }

  private long numbers(Entry entry) {
    return Arrays.stream(numeric)
        .filter(column -> DecimalMark.isNumber(entry.cell(column)))
        .count();
  }

  /** The words where the rows below have numbers. */
  private long words(Entry entry) {
    return Arrays.stream(numeric)
        .mapToObj(entry::cell)
        .filter(cell -> !notation.isMissingNumber(cell) && !DecimalMark.isNumber(cell))
        .count();
  }

  /** The cells that are values of their column in later rows, which names are not. */
  private long recurring(Entry entry) {
    return IntStream.range(0, sample.width()).filter(column -> recurs(entry, column)).count();
  }

  private boolean recurs(Entry entry, int column) {
    String cell = entry.cell(column);
    return !cell.isBlank()
        && sample.entries().stream()
            .anyMatch(
                other ->
                    other.line() > entry.line()
                        && other.cell(column).equals(cell)
                        && (sample.width() == 1 || !other.cells().equals(entry.cells())));
  }
}
