package qtsvm.table;

import qtsvm.table.prepare.Text;

/** What is refused as too large. docs/formats.md states the same figures. */
public final class Limits {
  public static final int COLUMNS = 10_000;
  public static final int LINE_BYTES = 4 << 20;
  public static final int CATEGORIES = 100_000;

  private Limits() {}

  public static void requireColumns(int columns, String file) {
    if (columns > COLUMNS) {
      throw new IllegalArgumentException(
          file
              + " has more than the limit of "
              + Text.count(COLUMNS, "column")
              + ": keep fewer, or store the features as LIBSVM or as one vector column of Parquet");
    }
  }
}
