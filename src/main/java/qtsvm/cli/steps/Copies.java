package qtsvm.cli.steps;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.RowPreparer;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.survey.Survey;
import scala.Tuple2;

/**
 * Groups the copies of a row, as oversampling makes them. Were they on both sides of a fold, the
 * model would be tested on rows that it has seen. Rows that are equal by chance, in a table of a
 * few coarse columns, are no copies: new rows will repeat them too.
 *
 * @param common the rows that are too frequent to fit in one fold, and stand alone
 */
record Copies(RowPreparer preparer, Set<Long> common) implements FoldPlan.Grouping {
  /** This many different rows estimate how often rows are equal by chance. */
  private static final int SAMPLE = 500;

  /** Repeats are copies if they are this many times as frequent as chance would make them. */
  private static final double SURPRISE = 100;

  /** Null if the rows have no copies. */
  static @Nullable Copies find(
      Survey survey, JavaRDD<Row> rows, int folds, Consumer<String> notices) {
    Preparation preparation = survey.preparation();
    RowPreparer preparer = RowPreparer.of(preparation, survey.table());
    JavaPairRDD<Long, SparseVector> keyed =
        rows.map(row -> preparer.features(row).toSparse()).keyBy(Copies::digest);
    JavaPairRDD<Long, Long> counts = keyed.mapValues(row -> 1L).reduceByKey(Long::sum);
    long most = Math.max(2, survey.rows() / (2L * folds));
    long repeats =
        counts.values().filter(count -> count <= most).map(count -> count - 1).fold(0L, Long::sum);
    if (repeats == 0) {
      return null;
    }
    Set<Long> sampled = new HashSet<>(counts.keys().takeOrdered(SAMPLE));
    List<SparseVector> sample =
        keyed
            .filter(row -> sampled.contains(row._1()))
            .reduceByKey((one, other) -> one)
            .values()
            .collect();
    double pairs = Math.pow((double) survey.rows(), 2) / 2;
    if (repeats < SURPRISE * pairs * chanceOfEqual(sample)) {
      return null;
    }
    notices.accept(
        "found %s of other rows; the copies of a row stay in one fold"
            .formatted(repeats == 1 ? "1 copy" : Text.count(repeats, "row") + " that are copies"));
    return new Copies(
        preparer, new HashSet<>(counts.filter(row -> row._2() > most).map(Tuple2::_1).collect()));
  }

  @Override
  public Optional<Long> key(Row row) {
    return Optional.of(digest(preparer.features(row).toSparse()))
        .filter(key -> !common.contains(key));
  }

  /** The chance that two rows are equal, were the features independent. */
  private static double chanceOfEqual(List<SparseVector> sample) {
    Map<Integer, Map<Double, Integer>> nonZeros = new HashMap<>();
    for (SparseVector row : sample) {
      for (int i = 0; i < row.indices().length; i++) {
        nonZeros
            .computeIfAbsent(row.indices()[i], feature -> new HashMap<>())
            .merge(row.values()[i], 1, Integer::sum);
      }
    }
    double rows = sample.size();
    double chance = 1;
    for (Map<Double, Integer> counts : nonZeros.values()) {
      double zeros = rows - counts.values().stream().mapToInt(count -> count).sum();
      double squares = counts.values().stream().mapToDouble(count -> count * count).sum();
      chance *= (zeros * zeros + squares) / (rows * rows);
    }
    return chance;
  }

  private static long digest(SparseVector row) {
    ByteBuffer bytes = ByteBuffer.allocate(row.indices().length * (Integer.BYTES + Long.BYTES));
    for (int i = 0; i < row.indices().length; i++) {
      bytes.putInt(row.indices()[i]).putLong(Double.doubleToLongBits(row.values()[i]));
    }
    return FoldPlan.hash(bytes.array());
  }
}
