package qtsvm.train.sample;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import qtsvm.train.rows.BlockSource;
import qtsvm.train.rows.RowBuffer;
import qtsvm.train.settings.Capacity;
import qtsvm.train.settings.ColumnFacts;
import qtsvm.train.settings.Settings;

/**
 * What two passes bring to the driver.
 *
 * @param twin the rows that the surfaces are searched for and started on
 * @param all the rows, if they are few enough to bring; and otherwise null
 * @param distinctRows of the data, estimated where they outnumber the smaller sample
 */
public record Samples(
    Census census, DriverSample twin, @Nullable DriverSample all, double distinctRows) {
  private static final int SAMPLE_ROWS = 20_000;

  /** Wide rows make a sample shorter, so that it holds at most this many non-zeros. */
  private static final double SAMPLE_ENTRIES = 1 << 23;

  /**
   * Takes the census, and draws both samples at once.
   *
   * @param largeRows up to this many distinct rows, all are drawn
   * @throws IllegalArgumentException if there are no rows, or one class where no other is declared
   */
  public static Samples draw(
      BlockSource rows, ColumnFacts facts, Settings settings, int largeRows) {
    int limit = rowLimit(settings);
    Census census = rows.fold(new Census.Taking(facts, Math.max(limit, largeRows), limit / 4));
    requireTwoClasses(census);
    Capacity.checkWidth(census.features(), settings);
    if (settings.sampleRows() == 0) {
      // A surface that the user names gets a d × d system, which needs the room.
      limit = Math.min(limit, rowsThatFit(census) / (settings.surface() == null ? 1 : 2));
    }
    Selection twin = census.select(limit);
    Selection large = census.select(Math.max(limit, Math.min(largeRows, rowsThatFit(census))));
    boolean whole = large.isComplete();
    RowBuffer table = Draw.fetch(rows, census, whole ? large : twin);
    DriverSample sample = twin.of(table);
    return new Samples(
        census,
        sample,
        sample.complete() ? sample : whole ? large.of(table) : null,
        twin.distinctRows());
  }

  /** A sample of separate validation rows, in two passes over them. */
  public static DriverSample ofValidation(BlockSource rows, Samples training, Settings settings) {
    Census census = rows.fold(new Census.Taking(ColumnFacts.NONE, rowLimit(settings), 0));
    int[] known = training.census.labels();
    if (Arrays.stream(census.labels()).noneMatch(label -> Arrays.binarySearch(known, label) >= 0)) {
      throw new IllegalArgumentException(
          "there are no validation rows with a positive weight and a label that training has: mark some rows, or leave validationIndicatorCol unset");
    }
    if (census.features() != training.census.features()) {
      throw new IllegalArgumentException(
          "the training rows have %d features and the validation rows %d: give every row the same columns"
              .formatted(training.census.features(), census.features()));
    }
    Selection selection = census.select(Math.min(rowLimit(settings), rowsThatFit(census)));
    return selection.of(Draw.fetch(rows, census, selection));
  }

  private static int rowLimit(Settings settings) {
    return settings.sampleRows() > 0 ? settings.sampleRows() : SAMPLE_ROWS;
  }

  private static int rowsThatFit(Census census) {
    return (int) (SAMPLE_ENTRIES / Math.ceil(census.nonZerosPerRow()));
  }

  private static void requireTwoClasses(Census census) {
    if (census.rows() == 0) {
      throw new IllegalArgumentException(
          "there are no rows to train on: the data set is empty, or every weight is 0");
    }
    if (census.labels().length < 2 && census.facts().classes() < 2) {
      throw new IllegalArgumentException(
          "there is only one class, label %d, among the rows with a positive weight: training needs at least two classes"
              .formatted(census.labels()[0]));
    }
  }
}
