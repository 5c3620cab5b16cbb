package qtsvm.table.survey;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Limits;
import qtsvm.table.Table;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Vocabulary;
import qtsvm.table.survey.CellCounts.Mode;
import scala.Tuple2;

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

    boolean has(Row row, Notation notation) {
      return label < 0 || !classes.isGap(row.get(label), notation);
    }
  }

  final CellCounts[] columns;

  /** The label's cells in the rows that are not counted. */
  final CellCounts unlabelled = new CellCounts(Mode.WORDS);

  long labelled;

  /** The rows that drew the least random numbers, without their vectors and skipped cells. */
  private final TreeMap<Long, @Nullable Object[]> sample = new TreeMap<>();

  /** A row that draws more cannot enter the sample. */
  private long threshold = Long.MAX_VALUE;

  private TableCounts(Mode[] modes) {
    columns = Arrays.stream(modes).map(CellCounts::new).toArray(CellCounts[]::new);
  }

  static TableCounts of(Table table, Mode[] modes, Labelled which) {
    Notation notation = table.notation();
    ZoneId zone = table.zone();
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
              rows.forEachRemaining(
                  row -> counts.add(row, which, notation, zone, random.nextLong()));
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

  /** The commonest cells of a column that has too many for one task to count. It shuffles them. */
  static Tally commonest(Table table, int column, Labelled which) {
    Notation notation = table.notation();
    List<Tuple2<String, Long>> counted =
        table
            .rows()
            .filter(row -> which.has(row, notation) && !notation.isMissing(row.get(column)))
            .mapToPair(row -> new Tuple2<>(row.get(column).toString(), 1L))
            .reduceByKey(Long::sum)
            .takeOrdered(
                Limits.CATEGORIES,
                (Comparator<Tuple2<String, Long>> & Serializable)
                    (a, b) ->
                        a._2().equals(b._2())
                            ? a._1().compareTo(b._1())
                            : b._2().compareTo(a._2()));
    Tally tally = new Tally(Integer.MAX_VALUE);
    counted.forEach(cell -> tally.add(cell._1(), cell._2()));
    return tally;
  }

  /** Some of the rows, in random order. */
  List<@Nullable Object[]> sample() {
    return List.copyOf(sample.values());
  }

  private void add(Row row, Labelled which, Notation notation, ZoneId zone, long draw) {
    if (!which.has(row, notation)) {
      unlabelled.add(row, which.label, notation, zone);
      return;
    }
    labelled++;
    for (int column = 0; column < columns.length; column++) {
      columns[column].add(row, column, notation, zone);
    }
    if (draw <= threshold) {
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
      threshold = sample.lastKey();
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
