package qtsvm.table.prepare.time;

import static qtsvm.table.prepare.time.TimeReader.DAY;

import java.time.LocalDate;
import java.util.Locale;

/** A feature of a wall-clock time. */
public enum TimePart {
  /** Days from 1970, with their fraction. */
  POSITION,
  /** A category, from 0 for Monday. */
  WEEKDAY,
  DAY_OF_MONTH,
  DAY_OF_YEAR,
  /** Hours from midnight, with their fraction. */
  TIME_OF_DAY,
  /** A category, from 0 to 23. */
  HOUR,
  MINUTE,
  /** A category for each calendar day, numbered from 1970. */
  DATE,
  /** A category for each hour of each day, numbered from 1970. */
  DATE_AND_HOUR;

  /** This part of a time in seconds, which is not NaN. */
  public double of(double seconds) {
    double day = Math.floor(seconds / DAY);
    double clock = seconds - day * DAY;
    return switch (this) {
      case POSITION -> seconds / DAY;
      case WEEKDAY -> Math.floorMod((long) day + 3, 7);
      case DAY_OF_MONTH -> LocalDate.ofEpochDay((long) day).getDayOfMonth();
      case DAY_OF_YEAR -> LocalDate.ofEpochDay((long) day).getDayOfYear();
      case TIME_OF_DAY -> clock / TimeReader.HOUR;
      case HOUR -> Math.floor(clock / TimeReader.HOUR);
      case MINUTE -> Math.floor(clock / 60) % 60;
      case DATE -> day;
      case DATE_AND_HOUR -> Math.floor(seconds / TimeReader.HOUR);
    };
  }

  /** The part's name in a feature's name, and in a saved model. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What to call a value of a part that is a category. */
  public String describe(long value) {
    return switch (this) {
      case WEEKDAY -> "MonTueWedThuFriSatSun".substring(3 * (int) value, 3 * (int) value + 3);
      case DATE -> LocalDate.ofEpochDay(value).toString();
      case DATE_AND_HOUR ->
          DATE.describe(Math.floorDiv(value, 24)) + " " + Math.floorMod(value, 24) + "h";
      default -> Long.toString(value);
    };
  }
}
