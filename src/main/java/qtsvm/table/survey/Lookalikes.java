package qtsvm.table.survey;

import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** Recognises the columns that name a row or its time, and so say nothing about a new row. */
final class Lookalikes {
  private static final Pattern ID_NAME =
      Pattern.compile(
          "(?i:(.*[ _.-])?(id|uuid|guid)|id[ _.-].*|index|idx|key|row([ _]?(num|number|no|id))?"
              + "|no\\.?|nr\\.?|#|serial|unnamed: ?0|_c0)|.*[a-z](Id|ID)");
  private static final Pattern CODE_NAME =
      Pattern.compile(
          "(?i:.*[ _.-]id|(.*[ _.-])?(zip|(zip|post|postal)[ _.-]?code))|.*[a-z](Id|ID)");
  private static final Pattern INDEX_NAME =
      Pattern.compile("__index_level_\\d+__|Unnamed: 0(\\.\\d+)*");
  private static final Pattern REGION = Pattern.compile("[A-Z]{2}|EMEA|APAC|LATAM");
  private static final Pattern ELEMENT = Pattern.compile("(?!No)[A-Z][a-z]?");
  private static final Pattern DATE_NAME =
      Pattern.compile("(?i)(.*[ _.-])?(date|day|datum|time|timestamp|datetime|ts|at)|date[ _.-].*");

  private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
  private static final String TIME = "\\d{1,2}:\\d\\d.*";
  private static final Pattern DATE =
      Pattern.compile(
          ("(?i)(\\d{4}[-/.]\\d{1,2}[-/.]\\d{1,2}|\\d{1,2}[-/.]\\d{1,2}[-/.](\\d{4}|\\d\\d)"
                  + "|\\d{1,2}[ -]M[ ,-]+\\d{2,4}|M \\d{1,2},? \\d{4})([ T,]+H)?|\\d{4}-(0\\d|1[0-2])")
              .replace("M", MONTH)
              .replace("H", TIME));

  /** Fewer rows than this count up by chance too easily. */
  private static final int FEWEST_ROWS = 10;

  private Lookalikes() {}

  static boolean isIdName(String name) {
    return ID_NAME.matcher(name).matches();
  }

  /** Whether the name is one that pandas gives to a row index. */
  static boolean isIndexName(String name) {
    return INDEX_NAME.matcher(name).matches();
  }

  /** Whether numbers under this name stand for things that rows may share, as shop_id does. */
  static boolean isCodeName(String name) {
    return CODE_NAME.matcher(name).matches();
  }

  /** Whether a mark of a missing cell is one of its kind here: NA beside EU, or Na beside Mg. */
  static boolean belongsAmong(Tally.Value mark, List<Tally.Value> words) {
    Pattern kind = mark.spelling().equals("Na") ? ELEMENT : REGION;
    long peers = words.stream().filter(word -> kind.matcher(word.spelling()).matches()).count();
    return mark.key().equals("na") && 2 * peers > words.size();
  }

  /** Whether the numbers are whole and mostly differ. */
  static boolean areSerials(NumberRange numbers) {
    OptionalInt distinct = numbers.distinct();
    return numbers.allWhole()
        && numbers.count() >= FEWEST_ROWS
        && (distinct.isEmpty() || 5L * distinct.getAsInt() >= 4 * numbers.count());
  }

  /** Whether the numbers count the rows, but for those left out for want of a label. */
  static boolean countRows(NumberRange numbers, long allRows) {
    double span = numbers.max() - numbers.min() + 1;
    return areSerials(numbers) && span >= numbers.count() && span <= allRows;
  }

  /** Whether the column is named as a date and holds day serials, yyyymmdd or Unix times. */
  static boolean areDateNumbers(String name, NumberRange numbers) {
    return DATE_NAME.matcher(name).matches()
        && (within(numbers, 25_569, 73_051)
            || within(numbers, 1900_01_01, 2100_01_01)
            || within(numbers, 3e8, 4.2e9)
            || within(numbers, 3e11, 4.2e12));
  }

  /** Whether four of five words are dates. */
  static boolean areDates(List<Tally.Value> words) {
    long dates = words.stream().filter(word -> DATE.matcher(word.spelling()).matches()).count();
    return dates > 0 && 5 * dates >= 4L * words.size();
  }

  /** Whether so few of the words repeat that they are names or free text. */
  static boolean areNames(int distinct, long count) {
    return (distinct > 20 && 2L * distinct > count) || (distinct >= 5 && distinct == count);
  }

  private static boolean within(NumberRange numbers, double low, double high) {
    return numbers.min() >= low && numbers.max() <= high;
  }
}
