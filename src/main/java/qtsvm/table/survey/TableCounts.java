package qtsvm.table.survey;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Table;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Vocabulary;
import qtsvm.table.survey.CellCounts.Mode;

/** What one pass learns about the labelled rows of a table. */
final class TableCounts implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SAMPLE_ROWS = 1_000;
  private static final int SAMPLE_CELLS = 200_000;

  /**
   * Which rows are counted.
   *
   * @param label the column that a row needs a value in, or -1 for every row
   * @param classes the marks of a missing cell that are values in that column
   */
  record Labelled(int label, Vocabulary classes) implements Serializable {
    static final Labelled ALL = new Labelled(-1, Tally.vocabulary(List.of()));
  }

  final CellCounts[] columns;

  /** The label's cells in the rows that are not counted. */
  final CellCounts unlabelled = new CellCounts(Mode.WORDS);

  long labelled;

  /** The rows that drew the least random numbers, without their vectors and skipped cells. */
  private final TreeMap<Long, @Nullable Object[]> sample = new TreeMap<>();

  private TableCounts(Mode[] modes) {
    columns = Arrays.stream(modes).map(CellCounts::new).toArray(CellCounts[]::new);
  }

  static TableCounts of(Table table, Mode[] modes, Labelled which) {
    Notation notation = table.notation();
    // With no partitions there would be nothing to reduce.
    if (table.rows().getNumPartitions() == 0) {
      return new TableCounts(modes);
    }
    return table
        .rows()
        .mapPartitionsWithIndex(
            (part, rows) -> {
              TableCounts counts = new TableCounts(modes);
              SplittableRandom random = new SplittableRandom(part);
              rows.forEachRemaining(row -> counts.add(row, which, notation, random.nextLong()));
              return List.of(counts).iterator();
            },
            false)
        .treeReduce(TableCounts::merge);
  }

  /** One column again, with its numbers as words. It costs another pass. */
  static CellCounts asWords(Table table, int column, Labelled which) {
    Mode[] modes = new Mode[table.schema().length()];
    Arrays.setAll(modes, i -> i == column ? Mode.WORDS : Mode.SKIP);
    return of(table, modes, which).columns[column];
  }

  /** Some of the rows, in random order. */
  List<@Nullable Object[]> sample() {
    return List.copyOf(sample.values());
  }

  private void add(Row row, Labelled which, Notation notation, long draw) {
    if (which.label >= 0 && which.classes.isGap(row.get(which.label), notation)) {
      unlabelled.add(row, which.label, notation);
      return;
    }
    labelled++;
    for (int column = 0; column < columns.length; column++) {
      columns[column].add(row, column, notation);
    }
    if (sample.size() < sampleRows() || draw < sample.lastKey()) {
      @Nullable Object[] cells = new Object[columns.length];
      for (int i = 0; i < cells.length; i++) {
        boolean scalar = columns[i].mode != Mode.SKIP && columns[i].mode != Mode.VECTORS;
        cells[i] = scalar ? row.get(i) : null;
      }
      keep(draw, cells);
    }
  }

  private void keep(long draw, @Nullable Object[] cells) {
    sample.put(draw, cells);
    if (sample.size() > sampleRows()) {
      sample.pollLastEntry();
    }
  }

  private int sampleRows() {
    return Math.max(1, Math.min(SAMPLE_ROWS, SAMPLE_CELLS / columns.length));
  }

  private TableCounts merge(TableCounts other) {
    labelled += other.labelled;
    unlabelled.merge(other.unlabelled);
    other.sample.forEach(this::keep);
    for (int column = 0; column < columns.length; column++) {
      columns[column].merge(other.columns[column]);
    }
    return this;
  }
}
