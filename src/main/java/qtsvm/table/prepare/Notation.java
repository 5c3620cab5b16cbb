package qtsvm.table.prepare;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How cells are written. A cell is null, text, a number or a boolean.
 *
 * @param missing the user's own marks for a missing cell, besides the usual ones
 */
public record Notation(DecimalMark decimalMark, List<String> missing) implements Serializable {
  /** Decimal points and the usual marks for a missing cell. */
  public static final Notation PLAIN = new Notation(DecimalMark.POINT, List.of());

  private static final Set<String> MISSING =
      Set.of(
          "?", "na", "n/a", "nan", "null", "<null>", "<na>", "\\n", "#n/a", "#div/0!", "#value!",
          "#ref!", "#name?", "#num!", "#null!");

  /** Gaps among numbers, but values among words: some data sets have the classes + and -. */
  private static final Set<String> PLACEHOLDERS = Set.of("-", "--", "–", "—", ".", "none");

  /** Copies the list. */
  public Notation {
    missing = List.copyOf(missing);
  }

  /** Whether a cell is empty or has a mark of a missing cell. */
  public boolean isMissing(@Nullable Object cell) {
    return isSurelyMissing(cell)
        || (cell instanceof String text
            && !startsWithDigit(text)
            && MISSING.contains(Text.fold(text)));
  }

  /** Whether a cell is empty or has one of the user's marks. A usual mark, as NA, may be a word. */
  public boolean isSurelyMissing(@Nullable Object cell) {
    if (cell == null
        || (cell instanceof Number number && Double.isNaN(number.doubleValue()))
        || (cell instanceof String text && !startsWithDigit(text) && Text.tidy(text).isEmpty())) {
      return true;
    }
    if (missing.isEmpty()) {
      return false;
    }
    // Making a key is slow, and only a number near a mark can have the mark's key.
    double value = cell instanceof String text ? decimalMark.plain(text) : number(cell);
    if (Double.isFinite(value) && !isNearMark(value)) {
      return false;
    }
    String key = key(cell);
    return missing.stream().anyMatch(mark -> key(mark).equals(key));
  }

  private boolean isNearMark(double value) {
    for (String mark : missing) {
      if ((float) decimalMark.parse(mark) == (float) value) {
        return true;
      }
    }
    return false;
  }

  /** Whether a cell of a column of times or durations holds no value. pandas writes NaT. */
  public boolean isMissingTime(@Nullable Object cell) {
    return isMissingNumber(cell) || "NaT".equals(cell);
  }

  /** Every mark of a missing cell among words. */
  public List<String> marks() {
    return Stream.of(List.of("", "NaN"), MISSING, missing).flatMap(Collection::stream).toList();
  }

  /** Whether a cell of a column of numbers holds no value. */
  public boolean isMissingNumber(@Nullable Object cell) {
    return isMissing(cell)
        || (cell instanceof String text
            && !startsWithDigit(text)
            && PLACEHOLDERS.contains(Text.fold(text)));
  }

  /** The cell's number, which may be infinite, or NaN if it is not a number. */
  public double number(@Nullable Object cell) {
    if (cell instanceof Number number) {
      return number.doubleValue();
    }
    return cell instanceof String text ? decimalMark.parse(text) : Double.NaN;
  }

  /**
   * Equal for two cells that mean the same category or label: "Yes", " yes" and "YES." are one, as
   * are 1, "+1" and "1.0".
   */
  public String key(Object cell) {
    String text = Text.fold(cell.toString());
    String number = (cell instanceof Number ? DecimalMark.POINT : decimalMark).canonical(text);
    if (number != null) {
      return number;
    }
    // A spreadsheet's mark for "this is text, not a formula".
    if (text.length() > 1 && text.charAt(0) == '\'' && "=+-@".indexOf(text.charAt(1)) >= 0) {
      text = text.substring(1);
    }
    return text.length() > 1 && text.endsWith(".") ? text.substring(0, text.length() - 1) : text;
  }

  private static boolean startsWithDigit(String text) {
    int at = text.startsWith("-") ? 1 : 0;
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
