package qtsvm.table;

import qtsvm.table.prepare.Text;

/** What is refused as too large. docs/formats.md and docs/columns.md state the same figures. */
public final class Limits {
  public static final int COLUMNS = 10_000;
  public static final int LINE_BYTES = 4 << 20;

  /** A column keeps this many categories, of this many characters in all, and pools the rest. */
  public static final int CATEGORIES = 250_000;

  public static final long CATEGORY_CHARACTERS = 32_000_000;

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
