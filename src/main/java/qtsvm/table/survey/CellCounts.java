package qtsvm.table.survey;

import java.io.Serializable;
import java.time.ZoneId;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.time.Durations;

/**
 * What one pass learns about a column. A cell is missing, a number, a time, a duration or a word.
 */
final class CellCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** Few numbers are counted exactly, since most columns of numbers are quantities. */
  private static final int FEW = 512;

  private static final int MANY = 200_000;

  /** How a column's cells are counted. */
  enum Mode {
    SKIP,
    ANY,
    /** As ANY, but the numbers may well be categories, so many are counted. */
    CODES,
    /** Every cell counts as a word: the column is a label or a category. */
    WORDS,
    VECTORS
  }

  final Mode mode;
  final Tally words = new Tally(MANY);
  final Tally numerals;
  final NumberRange numbers = new NumberRange();
  final Tally durations = new Tally(FEW);
  final NumberRange seconds = new NumberRange();
  final TimeCounts times = new TimeCounts();

  /** The missing cells that are spelled as a word, such as NA, and so may be one. */
  final Tally marks = new Tally(MANY);

  long missing;
  int shortestVector = Integer.MAX_VALUE;
  int longestVector;

  CellCounts(Mode mode) {
    this.mode = mode;
    numerals = new Tally(mode == Mode.CODES ? MANY : FEW);
  }

  void add(Row row, int column, Notation notation, ZoneId zone) {
    if (mode == Mode.SKIP) {
      return;
    }
    @Nullable Object cell = row.get(column);
    if (cell == null) {
      missing++;
    } else if (mode == Mode.VECTORS) {
      int size = cell instanceof Vector vector ? vector.size() : row.getList(column).size();
      shortestVector = Math.min(shortestVector, size);
      longestVector = Math.max(longestVector, size);
    } else if (!words.addKnown(cell)
        && !numerals.addKnown(cell)
        && !times.cells.addKnown(cell)
        && !durations.addKnown(cell)) {
      addNew(cell, notation, zone);
    }
  }

  /** Only a cell that no tally knows is parsed. */
  private void addNew(Object cell, Notation notation, ZoneId zone) {
    if (notation.isMissing(cell)) {
      missing++;
      if (!notation.isSurelyMissing(cell)) {
        marks.add(cell, 1);
      }
      return;
    }
    if (mode != Mode.WORDS) {
      double number = notation.number(cell);
      if (Double.isFinite(number)) {
        numerals.add(cell, 1);
        numbers.add(number);
        return;
      }
      Object tidy = Text.tidyCell(cell);
      if (times.add(tidy, zone)) {
        return;
      }
      double duration = Durations.seconds(tidy);
      if (!Double.isNaN(duration)) {
        durations.add(cell, 1);
        seconds.add(duration);
        return;
      }
    }
    words.add(cell, 1);
  }

  /** The cells that are not missing. */
  long present() {
    return words.count() + numerals.count() + times.cells.count() + durations.count();
  }

  void merge(CellCounts other) {
    words.merge(other.words);
    numerals.merge(other.numerals);
    numbers.merge(other.numbers);
    durations.merge(other.durations);
    seconds.merge(other.seconds);
    times.merge(other.times);
    marks.merge(other.marks);
    missing += other.missing;
    shortestVector = Math.min(shortestVector, other.shortestVector);
    longestVector = Math.max(longestVector, other.longestVector);
  }
}
