package qtsvm.table.io.text;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import qtsvm.table.Limits;
import qtsvm.table.io.files.Head;
import qtsvm.table.io.files.ReadOptions;
import qtsvm.table.io.text.FirstRows.Entry;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;

/**
 * Where a delimited file's table is, and what its columns are called.
 *
 * @param header the header's cells as written, or none if the file has no header
 * @param firstLine the first line of the data, from 1
 * @param lastLine the last line of the data
 */
record Layout(List<String> names, List<String> header, int firstLine, long lastLine) {
  private static final Pattern FOOTER =
      Pattern.compile(
          "(?i)```\\s*|[\\s,;|\"]*(grand total|totals?|sum|summe|gesamt):?\"?\\s*[\\t,;|].*");

  static Layout of(Head head, FirstRows sample, ReadOptions options, Consumer<String> notices) {
    Limits.requireColumns(sample.width() - 1, head.name());
    HeaderFinder finder = new HeaderFinder(head, sample, options);
    Optional<Entry> header = finder.header();
    int headerLine = header.map(Entry::line).orElse(0);
    List<Entry> above =
        sample.entries().stream()
            .takeWhile(
                entry ->
                    header.isEmpty()
                        ? finder.isTitle(entry)
                        : entry.line() <= headerLine || finder.isUnits(entry))
            .toList();
    List<Entry> data = sample.entries().subList(above.size(), sample.entries().size());
    List<String> skipped =
        above.stream()
            .filter(entry -> entry.line() != headerLine)
            .map(entry -> describe(head, entry.line()))
            .toList();
    if (!skipped.isEmpty()) {
      notices.accept(head.name() + ": skipped above the data: " + Text.list(skipped));
    }
    int width = usedWidth(sample, data);
    List<String> names =
        header.isPresent()
            ? distinct(named(head, header.get(), width, data), head, notices)
            : positional(head, sample.width(), width, options, notices);
    Limits.requireColumns(names.size(), head.name());
    int firstLine = data.isEmpty() ? head.lines().size() + 1 : data.get(0).line();
    return new Layout(
        names, header.map(Entry::cells).orElse(List.of()), firstLine, lastLine(head, notices));
  }

  /** The first columns, if the header leaves them unnamed, as pandas and R do for a row index. */
  List<String> indices() {
    long blank = header.stream().takeWhile(cell -> Text.tidy(cell).isEmpty()).count();
    boolean rowNames = !header.isEmpty() && names.size() > header.size();
    return blank == header.size() ? List.of() : names.subList(0, rowNames ? 1 : (int) blank);
  }

  private static String describe(Head head, int line) {
    return "line " + line + " " + Text.quote(head.lines().get(line - 1));
  }

  /** The width without the empty columns that spreadsheets leave at the right. */
  private static int usedWidth(FirstRows sample, List<Entry> data) {
    return data.stream()
        .filter(entry -> entry.cells().size() == sample.width())
        .mapToInt(entry -> trimmed(entry.cells()).size())
        .max()
        .orElse(0);
  }

  private static List<String> trimmed(List<String> cells) {
    int size = cells.size();
    while (size > 0 && cells.get(size - 1).isBlank()) {
      size--;
    }
    return cells.subList(0, size);
  }

  private static List<String> named(Head head, Entry header, int width, List<Entry> data) {
    int count = Math.max(trimmed(header.cells()).size(), Math.min(width, header.cells().size()));
    List<String> names = new ArrayList<>(header.cells().subList(0, count));
    // NumPy writes its header as a comment.
    names.set(0, names.get(0).replaceFirst("^# +(?!of )(?=\\S)", ""));
    // R writes no name above its row names, which it quotes.
    if (count == width - 1 && head.lines().get(data.get(0).line() - 1).startsWith("\"")) {
      if (data.stream().map(entry -> entry.cell(0)).distinct().count() == data.size()) {
        names.add(0, "row");
      }
    }
    return names;
  }

  private static List<String> distinct(List<String> written, Head head, Consumer<String> notices) {
    List<String> names = new ArrayList<>();
    List<String> renamed = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (String cell : written) {
      String wanted = Text.tidy(cell).isEmpty() ? "c" + (names.size() + 1) : cell.strip();
      String name = wanted;
      for (int copy = 2; !taken.add(Text.fold(name)); copy++) {
        name = wanted + "_" + copy;
      }
      if (!name.equals(wanted)) {
        renamed.add(name);
      }
      names.add(name);
    }
    if (!renamed.isEmpty()) {
      notices.accept(head.name() + ": repeated column names became " + Text.quoteAll(renamed));
    }
    return names;
  }

  private static List<String> positional(
      Head head, int width, int usedWidth, ReadOptions options, Consumer<String> notices) {
    Preparation model = options.model();
    if (model == null) {
      if (options.header() == null) {
        notices.accept(
            "%s has no header, so its columns are named c1 to c%d; --header says that it has one"
                .formatted(head.name(), usedWidth));
      }
      return IntStream.rangeClosed(1, usedWidth).mapToObj(i -> "c" + i).toList();
    }
    List<String> names = new ArrayList<>(model.columns());
    if (width != names.size() && usedWidth != names.size()) {
      names.remove(model.labelColumn());
    }
    if (width != names.size() && usedWidth != names.size()) {
      throw new IllegalArgumentException(
          "%s has no header and %s, but training had %d with the label: add a header with %s"
              .formatted(
                  head.name(),
                  Text.count(usedWidth, "column"),
                  model.columns().size(),
                  Text.quoteAll(model.inputs().stream().map(input -> input.name()).toList())));
    }
    if (options.header() == null) {
      notices.accept(head.name() + " has no header: its columns are taken in training's order");
    }
    return names;
  }

  /** Leaves out a closing code fence or a row of totals, where the end of the file is in sight. */
  private static long lastLine(Head head, Consumer<String> notices) {
    List<String> lines = head.lines();
    int last = lines.size();
    while (last > 0 && lines.get(last - 1).matches("[\\s,;|\"]*+")) {
      last--;
    }
    if (!head.whole() || last < 3 || !FOOTER.matcher(lines.get(last - 1)).matches()) {
      return Long.MAX_VALUE;
    }
    // "Total" may as well be a value of the first column.
    if (lines.subList(1, last - 1).stream().anyMatch(line -> FOOTER.matcher(line).matches())) {
      return Long.MAX_VALUE;
    }
    notices.accept(head.name() + ": skipped below the data: " + describe(head, last));
    return last - 1L;
  }
}
