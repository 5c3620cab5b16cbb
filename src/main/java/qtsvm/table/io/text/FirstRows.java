package qtsvm.table.io.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import qtsvm.table.io.files.Head;
import qtsvm.table.io.files.ReadOptions;
import qtsvm.table.io.files.TextSource;
import qtsvm.table.io.text.Splitter.Cells;
import qtsvm.table.io.text.Splitter.Outcome;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;

/**
 * The first rows of a delimited file, titles and header included, under one delimiter.
 *
 * @param width the most frequent number of cells
 */
record FirstRows(Splitter splitter, List<FirstRows.Entry> entries, int width) {
  /** On a tie the earlier wins: a comma between semicolons is a decimal comma. */
  private static final String DELIMITERS = "\t;,|";

  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=(.)\"?\\1*\\s*");
  private static final int ROWS = 200;
  private static final int LONGEST_ROW_IN_LINES = 100;

  /** A row that is not empty, and the lines that it takes, counted from 1. */
  record Entry(int line, int lastLine, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isBlank()).count();
    }
  }

  /** The sample under the user's delimiter, or else the one that gives most rows the same width. */
  static FirstRows of(Head head, ReadOptions options) {
    int from = Math.min(options.skipLines(), head.lines().size());
    String first = from < head.lines().size() ? head.lines().get(from) : "";
    Matcher hint = EXCEL_HINT.matcher(first);
    Character given = options.delimiter();
    if (hint.matches()) {
      return under(given != null ? given : hint.group(1).charAt(0), head, from + 1);
    }
    if (given != null) {
      return under(given, head, from);
    }
    Preparation model = options.model();
    if (model != null
        && model.inputs().size() == 1
        && Preparation.find(List.of(first), model.inputs().get(0).name()) == 0) {
      return under('\t', head, from);
    }
    FirstRows best = under(DELIMITERS.charAt(0), head, from);
    for (char delimiter : DELIMITERS.substring(1).toCharArray()) {
      FirstRows other = under(delimiter, head, from);
      best = other.agreement() > best.agreement() ? other : best;
    }
    if (2 * best.agreement() > best.entries.size()) {
      return best;
    }
    FirstRows spaced = under(' ', head, from);
    return spaced.agreement() > best.agreement() && 2 * spaced.agreement() > spaced.entries.size()
        ? spaced
        : best;
  }

  private static FirstRows under(char delimiter, Head head, int from) {
    Splitter splitter = new Splitter(delimiter, "\"");
    List<String> lines = head.lines();
    List<Entry> entries = new ArrayList<>();
    int at = from;
    while (at < lines.size() && entries.size() < ROWS) {
      int end = at + 1;
      Cells cells = splitter.split(lines.get(at));
      while (cells.outcome() == Outcome.OPEN
          && end < Math.min(lines.size(), at + LONGEST_ROW_IN_LINES)) {
        cells = splitter.split(String.join("\n", lines.subList(at, ++end)));
      }
      Entry entry =
          cells.outcome() == Outcome.WHOLE
              ? new Entry(at + 1, end, cells.values())
              : new Entry(at + 1, at + 1, List.of(lines.get(at)));
      if (entry.filled() > 0 && !TextSource.isBlank(lines.get(at))) {
        entries.add(entry);
      }
      at = entry.lastLine();
    }
    int width =
        entries.stream()
            .map(entry -> entry.cells().size())
            .filter(size -> size > 1)
            .collect(Collectors.groupingBy(size -> size, Collectors.counting()))
            .entrySet()
            .stream()
            .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry::getKey))
            .map(Map.Entry::getKey)
            .orElse(1);
    return new FirstRows(splitter, entries, width);
  }

  private int agreement() {
    return width == 1 ? 0 : regular().size();
  }

  /** The rows of the usual width. */
  List<Entry> regular() {
    return entries.stream().filter(entry -> entry.cells().size() == width).toList();
  }

  /** The later half of those, which is below any title or header. */
  List<Entry> body() {
    List<Entry> regular = regular();
    return regular.subList(regular.size() / 2, regular.size());
  }

  /** The columns in which at least four of five values in the body are numbers. */
  int[] numericColumns(Notation notation) {
    List<Entry> body = body();
    return IntStream.range(0, width)
        .filter(
            column -> {
              List<String> values =
                  body.stream()
                      .map(entry -> entry.cell(column))
                      .filter(cell -> !notation.isMissingNumber(cell))
                      .toList();
              long numbers = values.stream().filter(DecimalMark::isNumber).count();
              return numbers > 0 && 5 * numbers >= 4L * values.size();
            })
        .toArray();
  }
}
