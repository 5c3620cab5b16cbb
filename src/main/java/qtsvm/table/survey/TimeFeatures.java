package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import qtsvm.table.prepare.TimeInput.Part;
import qtsvm.table.prepare.time.TimePart;
import qtsvm.table.prepare.time.TimeReader;

/** Chooses the parts of a time column: those that vary, and that there are enough rows to learn. */
final class TimeFeatures {
  /** A part that is a category needs this many rows for each of its values. */
  private static final int ROWS_A_CATEGORY = 20;

  /** The minute seldom matters, so it is only noise to a small table. */
  private static final int ROWS_FOR_MINUTES = 5_000;

  private static final int MOST_CATEGORIES = 1_000_000;

  private TimeFeatures() {}

  /**
   * The parts for a column of {@code rows} times.
   *
   * @param sample some of the times, in seconds and ascending
   */
  static List<Part> choose(double[] sample, double min, double max, long rows) {
    List<Part> parts = new ArrayList<>();
    if (sample.length > 0) {
      // A stand-in such as 9999-12-31 must not stretch the categories over empty centuries.
      double lower = sample[sample.length / 4];
      double upper = sample[3 * sample.length / 4];
      double low = Math.max(min, lower - 3 * (upper - lower));
      double high = Math.min(max, upper + 3 * (upper - lower));
      double days = (high - low) / TimeReader.DAY;
      boolean hourly = varies(sample, TimePart.HOUR);
      for (TimePart kind : TimePart.values()) {
        Part part =
            switch (kind) {
              case POSITION -> new Part(kind, (int) TimePart.DATE.of(low), 0);
              case WEEKDAY -> new Part(kind, 0, 7);
              case HOUR -> new Part(kind, 0, 24);
              case DATE, DATE_AND_HOUR ->
                  new Part(kind, (int) kind.of(low), (int) (kind.of(high) - kind.of(low) + 1));
              default -> new Part(kind, 0, 0);
            };
        boolean useful =
            switch (kind) {
              // A cycle that the rows do not complete says no more than the position does.
              case DAY_OF_MONTH -> days > 31;
              case DAY_OF_YEAR -> days > 366;
              case MINUTE -> rows >= ROWS_FOR_MINUTES;
              case HOUR, DATE -> hasRows(part, rows);
              case DATE_AND_HOUR -> hourly && days > 1 && hasRows(part, rows);
              default -> true;
            };
        if (kind == TimePart.POSITION || (useful && varies(sample, kind))) {
          parts.add(part);
        }
      }
    }
    return parts.isEmpty() ? List.of(new Part(TimePart.POSITION, 0, 0)) : parts;
  }

  private static boolean hasRows(Part part, long rows) {
    return part.count() > 1 && part.count() <= Math.min(MOST_CATEGORIES, rows / ROWS_A_CATEGORY);
  }

  private static boolean varies(double[] sample, TimePart kind) {
    return Arrays.stream(sample).anyMatch(time -> kind.of(time) != kind.of(sample[0]));
  }
}
