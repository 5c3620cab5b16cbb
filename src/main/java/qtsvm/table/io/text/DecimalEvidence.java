package qtsvm.table.io.text;

import static qtsvm.table.prepare.DecimalMark.COMMA;
import static qtsvm.table.prepare.DecimalMark.POINT;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import qtsvm.table.io.files.Head;
import qtsvm.table.io.text.FirstRows.Entry;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;

/** Finds the decimal mark from the cells that only one of the two marks can read. */
final class DecimalEvidence {
  private final Map<DecimalMark, String> proof = new EnumMap<>(DecimalMark.class);
  private final boolean trainedOnCommas;
  private @Nullable String doubt;

  DecimalEvidence(@Nullable Preparation model) {
    trainedOnCommas = model != null && model.notation().decimalMark() == COMMA;
  }

  /** Each column votes with most of its cells, so that one mistyped cell is reported as such. */
  void add(Head head, List<Entry> rows, int column, char delimiter) {
    Map<DecimalMark, String> first = new EnumMap<>(DecimalMark.class);
    // Elsewhere 4.100 is taken to have a decimal point.
    boolean commaLocale = delimiter == ';' || (trainedOnCommas && delimiter != ',');
    int lead = 0;
    for (Entry row : rows) {
      String cell = row.cell(column);
      if (cell.indexOf(',') < 0 && cell.indexOf('.') < 0) {
        continue;
      }
      boolean point = !Double.isNaN(POINT.parse(cell));
      boolean comma = !Double.isNaN(COMMA.parse(cell));
      if (point != comma) {
        lead += point ? 1 : -1;
        first.computeIfAbsent(point ? POINT : COMMA, mark -> describe(head, row, cell));
      } else if (point && doubt == null && (cell.contains(",") || commaLocale)) {
        doubt = describe(head, row, cell);
      }
      if (Math.abs(lead) == 10) {
        break;
      }
    }
    DecimalMark vote = lead >= 0 ? POINT : COMMA;
    if (first.containsKey(vote)) {
      proof.putIfAbsent(vote, first.get(vote));
    }
  }

  private static String describe(Head head, Entry row, String cell) {
    return "%s (%s, line %d)".formatted(Text.quote(cell), head.name(), row.line());
  }

  DecimalMark verdict() {
    String cure = ": say which it is, with --decimal point or --decimal comma";
    if (proof.size() == 2) {
      throw new IllegalArgumentException(
          proof.get(POINT) + " and " + proof.get(COMMA) + " disagree on the decimal mark" + cure);
    }
    if (proof.isEmpty() && doubt != null) {
      throw new IllegalArgumentException(
          doubt + " has a decimal mark or a thousands separator" + cure);
    }
    return proof.containsKey(COMMA) ? COMMA : POINT;
  }
}
