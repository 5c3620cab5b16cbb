package qtsvm.table.survey;

import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.Notation;

/** What one pass learns about a column. */
final class CellCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** How a column's cells are counted. */
  enum Mode {
    SKIP,
    NUMBERS_OR_WORDS,
    /** Numbers count as words too: the column is a label or a category. */
    WORDS,
    VECTORS
  }

  final Mode mode;
  final NumberRange numbers = new NumberRange();
  final Tally words = new Tally();

  /** The missing cells that are spelled as a word, such as NA, and so may be one. */
  final Tally marks = new Tally();

  long missing;
  int shortestVector = Integer.MAX_VALUE;
  int longestVector;

  CellCounts(Mode mode) {
    this.mode = mode;
  }

  void add(Row row, int column, Notation notation) {
    if (mode == Mode.SKIP) {
      return;
    }
    @Nullable Object cell = row.get(column);
    if (cell == null || (mode != Mode.VECTORS && notation.isMissing(cell))) {
      missing++;
      if (cell != null && !notation.isSurelyMissing(cell)) {
        marks.add(cell.toString().strip(), 1);
      }
    } else if (mode == Mode.VECTORS) {
      int size = cell instanceof Vector vector ? vector.size() : row.getList(column).size();
      shortestVector = Math.min(shortestVector, size);
      longestVector = Math.max(longestVector, size);
    } else {
      double number = mode == Mode.WORDS ? Double.NaN : notation.number(cell);
      if (Double.isFinite(number)) {
        numbers.add(number);
      } else {
        words.add(cell.toString().strip(), 1);
      }
    }
  }

  void merge(CellCounts other) {
    numbers.merge(other.numbers);
    words.merge(other.words);
    marks.merge(other.marks);
    missing += other.missing;
    shortestVector = Math.min(shortestVector, other.shortestVector);
    longestVector = Math.max(longestVector, other.longestVector);
  }
}
