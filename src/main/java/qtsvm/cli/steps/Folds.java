package qtsvm.cli.steps;

import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.storage.StorageLevel;
import qtsvm.table.Table;
import qtsvm.table.prepare.Preparation;
import scala.Tuple2;

/**
 * One split of the labelled rows for cross-validation. Rows, or whole groups of them, are sorted by
 * class and within a class at random, and the folds take them in turn. Under a time, a fold tests
 * on one period and trains on the earlier ones. How the data is partitioned makes no difference.
 */
public final class Folds implements AutoCloseable {
  /** A sort key is a stratum and then this many random bits. */
  private static final int RANDOM_BITS = 48;

  private final Table table;
  private final Preparation preparation;
  private final long seed;
  private final Sides sides;

  /** Each row with its place among the rows or the groups, in order of class. */
  private final JavaPairRDD<Row, Long> placed;

  /** Says which side of a fold a row is on. It may be on neither. */
  private record Sides(FoldPlan plan) implements Serializable {
    boolean tests(Tuple2<Row, Long> row, int fold) {
      return (!plan.isTimed() || plan.period(row._1()) == fold + 1)
          && (!takesTurns() || row._2() % plan.folds() == fold);
    }

    boolean trains(Tuple2<Row, Long> row, int fold) {
      return (!plan.isTimed() || plan.period(row._1()) <= fold)
          && (!takesTurns() || row._2() % plan.folds() != fold);
    }

    private boolean takesTurns() {
      return !plan.isTimed() || plan.isGrouped();
    }
  }

  public Folds(Table table, Preparation whole, FoldPlan plan, long seed) {
    Preparation preparation = whole.withoutInputs();
    this.table = table;
    this.preparation = preparation;
    this.seed = seed;
    this.sides = new Sides(plan);
    int label = label();
    JavaPairRDD<Long, Row> keyed =
        table
            .rows()
            .filter(row -> preparation.classOf(row.get(label)) >= 0)
            .zipWithIndex()
            .mapToPair(
                row -> {
                  long stratum = preparation.classOf(row._1().get(label));
                  return new Tuple2<>(sortKey(stratum, seed, row._2()), row._1());
                });
    this.placed =
        (plan.isGrouped() ? byGroup(keyed, plan, seed) : keyed.sortByKey().values().zipWithIndex())
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  /** A group's stratum is its highest class and then its size, which keeps the folds even. */
  private static JavaPairRDD<Row, Long> byGroup(
      JavaPairRDD<Long, Row> keyed, FoldPlan plan, long seed) {
    JavaPairRDD<Long, Tuple2<Long, Row>> members =
        keyed.keyBy(row -> plan.group(row._2()).orElse(row._1()));
    JavaPairRDD<Long, Long> places =
        members
            .mapValues(row -> new long[] {row._1() >> RANDOM_BITS, 1})
            .reduceByKey((a, b) -> new long[] {Math.max(a[0], b[0]), a[1] + b[1]})
            .mapToPair(
                group -> {
                  long stratum = group._2()[0] * 32 + Long.numberOfLeadingZeros(group._2()[1]) % 32;
                  return new Tuple2<>(sortKey(stratum, seed, group._1()), group._1());
                })
            .sortByKey()
            .values()
            .zipWithIndex();
    return members
        .join(places)
        .values()
        .mapToPair(row -> new Tuple2<>(row._1()._1(), new Tuple2<>(row._1()._2(), row._2())))
        .sortByKey()
        .mapToPair(Tuple2::_2);
  }

  public int label() {
    return table.names().indexOf(preparation.labelColumn());
  }

  /** The rows that a fold tests on, with their labels as given. */
  public Table test(int fold) {
    Sides split = sides;
    return table.withRows(placed.filter(row -> split.tests(row, fold)).keys());
  }

  /** Those it trains on. The share {@code noise} of each class, to within a row, is relabelled. */
  public Table training(int fold, double noise) {
    Sides split = sides;
    JavaRDD<Row> rows = placed.filter(row -> split.trains(row, fold)).keys();
    if (noise == 0) {
      return table.withRows(rows);
    }
    int label = label();
    Preparation classes = preparation;
    long foldSeed = random(seed, -1L - fold).nextLong();
    double phase = new SplittableRandom(foldSeed).nextDouble();
    return table.withRows(
        rows.zipWithIndex()
            .map(
                row -> {
                  // The order is random already, so evenly spaced rows are a random choice.
                  long rank = row._2();
                  boolean flip =
                      Math.floor((rank + 1) * noise + phase) > Math.floor(rank * noise + phase);
                  return flip
                      ? flipped(row._1(), label, classes, random(foldSeed, rank))
                      : row._1();
                }));
  }

  private static Row flipped(Row row, int label, Preparation preparation, SplittableRandom random) {
    List<String> labels = preparation.labels().values();
    int other = preparation.classOf(row.get(label)) + 1 + random.nextInt(labels.size() - 1);
    Object[] cells = new Object[row.length()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = i == label ? labels.get(other % labels.size()) : row.get(i);
    }
    return RowFactory.create(cells);
  }

  private static long sortKey(long stratum, long seed, long index) {
    return (stratum << RANDOM_BITS) | random(seed, index).nextLong(1L << RANDOM_BITS);
  }

  /** A generator for each index. The seed is mixed first, so that near seeds share no streams. */
  private static SplittableRandom random(long seed, long index) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + index);
  }

  @Override
  public void close() {
    placed.unpersist(false);
  }
}
