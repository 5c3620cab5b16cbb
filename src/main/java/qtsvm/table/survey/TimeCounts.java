package qtsvm.table.survey;

import java.io.Serializable;
import java.time.ZoneId;
import qtsvm.table.Table;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.time.TimeReader;
import qtsvm.table.prepare.time.TimeReader.Style;

/** A column's times, read both with the day first and with the month first. */
final class TimeCounts implements Serializable {
  private static final long serialVersionUID = 1;

  final Tally cells = new Tally(4_096);
  private final NumberRange dayFirst = new NumberRange();
  private final NumberRange monthFirst = new NumberRange();

  // A cell that only one order reads, and one that the two read differently. Empty for none.
  private String onlyDayFirst = "";
  private String onlyMonthFirst = "";
  private String ambiguous = "";

  /** Counts a cell if it is a time, and says whether it is. */
  boolean add(Object cell, ZoneId zone) {
    double day = new TimeReader(Style.DAY_FIRST, zone).seconds(cell);
    double month = day;
    if (cell instanceof String text && TimeReader.dependsOnOrder(text)) {
      month = new TimeReader(Style.MONTH_FIRST, zone).seconds(text);
      if (Double.isNaN(day) != Double.isNaN(month)) {
        onlyDayFirst = Double.isNaN(month) ? least(onlyDayFirst, text) : onlyDayFirst;
        onlyMonthFirst = Double.isNaN(day) ? least(onlyMonthFirst, text) : onlyMonthFirst;
      } else if (Math.abs(day - month) > 0) {
        ambiguous = least(ambiguous, text);
      }
    }
    if (Double.isNaN(day) && Double.isNaN(month)) {
      return false;
    }
    cells.add(cell, 1);
    dayFirst.add(day);
    monthFirst.add(month);
    return true;
  }

  void merge(TimeCounts other) {
    cells.merge(other.cells);
    dayFirst.merge(other.dayFirst);
    monthFirst.merge(other.monthFirst);
    onlyDayFirst = least(onlyDayFirst, other.onlyDayFirst);
    onlyMonthFirst = least(onlyMonthFirst, other.onlyMonthFirst);
    ambiguous = least(ambiguous, other.ambiguous);
  }

  /**
   * Reads in the order that the cells prove. Where they leave it open, a note says which is taken.
   * Refuses a column that has both.
   */
  TimeReader reader(Table table, int column, Findings findings) {
    // Where the comma is the decimal mark, the day comes first.
    boolean comma = table.notation().decimalMark() == DecimalMark.COMMA;
    Style usual = comma ? Style.DAY_FIRST : Style.MONTH_FIRST;
    return new TimeReader(style(table.names().get(column), usual, findings), table.zone());
  }

  private Style style(String column, Style usual, Findings findings) {
    if (!onlyDayFirst.isEmpty() && !onlyMonthFirst.isEmpty()) {
      throw new IllegalArgumentException(
          ("column %s has the day first in %s and the month first in %s: write its dates one way,"
                  + " or leave it out with --drop")
              .formatted(Text.quote(column), Text.quote(onlyDayFirst), Text.quote(onlyMonthFirst)));
    }
    if (!onlyDayFirst.isEmpty() || !onlyMonthFirst.isEmpty()) {
      return onlyDayFirst.isEmpty() ? Style.MONTH_FIRST : Style.DAY_FIRST;
    }
    if (ambiguous.isEmpty()) {
      return Style.UNAMBIGUOUS;
    }
    findings.add(
        Findings.Kind.AMBIGUOUS_DATE,
        "%s in %s is read with the %s first"
            .formatted(
                Text.quote(ambiguous),
                Text.quote(column),
                usual == Style.DAY_FIRST ? "day" : "month"));
    return usual;
  }

  NumberRange range(Style style) {
    return style == Style.MONTH_FIRST ? monthFirst : dayFirst;
  }

  /** The same example whatever the order of the rows. */
  static String least(String some, String other) {
    return some.isEmpty() || (!other.isEmpty() && other.compareTo(some) < 0) ? other : some;
  }
}
