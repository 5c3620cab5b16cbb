package qtsvm.table.io.text;

import java.util.Base64;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.DecimalMark;
import scala.collection.Iterable;

/**
 * One row as a line of RFC 4180, in which no cell is a spreadsheet formula. Spark's CSV writer lets
 * formulas through, and refuses vectors and arrays.
 */
public final class CsvLine {
  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+\\-@].+|[\\t\\r].*");

  private CsvLine() {}

  public static String of(Row row, char delimiter) {
    StringJoiner line = new StringJoiner(String.valueOf(delimiter));
    for (int i = 0; i < row.length(); i++) {
      String text = text(row.get(i));
      if (row.get(i) instanceof String && isFormula(text)) {
        text = "'" + text;
      }
      boolean plain =
          text.strip().length() == text.length()
              && text.chars().noneMatch(c -> c == delimiter || c == '"' || c == '\n' || c == '\r');
      line.add(plain ? text : '"' + text.replace("\"", "\"\"") + '"');
    }
    return line.toString();
  }

  private static boolean isFormula(String text) {
    return FORMULA.matcher(text).matches() && !DecimalMark.isNumber(text);
  }

  private static String text(@Nullable Object cell) {
    if (cell instanceof byte[] bytes) {
      return Base64.getEncoder().encodeToString(bytes);
    }
    if (cell instanceof Iterable<?> items) {
      return items.mkString("[", ",", "]");
    }
    return cell == null ? "" : cell.toString();
  }
}
