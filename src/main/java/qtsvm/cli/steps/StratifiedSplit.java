package qtsvm.cli.steps;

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
 * One stratified split of the labelled rows. They are put in order of class, and within a class in
 * a seeded random order, and then dealt to the folds like cards. How the data is partitioned makes
 * no difference.
 */
public final class StratifiedSplit implements AutoCloseable {
  /** A row's place in the order is its class and then this many random bits. */
  private static final int RANDOM_BITS = 48;

  private final Table table;
  private final Preparation preparation;
  private final int folds;
  private final long seed;
  private final JavaPairRDD<Row, Long> dealt;

  public StratifiedSplit(Table table, Preparation preparation, int folds, long seed) {
    this.table = table;
    this.preparation = preparation;
    this.folds = folds;
    this.seed = seed;
    int label = label();
    this.dealt =
        table
            .rows()
            .filter(row -> preparation.classOf(row.get(label)) >= 0)
            .zipWithIndex()
            .mapToPair(
                row -> {
                  long group = (long) preparation.classOf(row._1().get(label)) << RANDOM_BITS;
                  long place = random(seed, row._2()).nextLong(1L << RANDOM_BITS);
                  return new Tuple2<>(group | place, row._1());
                })
            .sortByKey()
            .values()
            .zipWithIndex()
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  public int label() {
    return table.names().indexOf(preparation.labelColumn());
  }

  /** The rows of one fold, with their labels as given. */
  public Table test(int fold) {
    int count = folds;
    return table.withRows(dealt.filter(row -> row._2() % count == fold).keys());
  }

  /** The other rows. The share {@code noise} of each class, to within a row, gets another label. */
  public Table training(int fold, double noise) {
    int count = folds;
    int label = label();
    Preparation classes = preparation;
    long foldSeed = random(seed, -1L - fold).nextLong();
    double phase = new SplittableRandom(foldSeed).nextDouble();
    JavaRDD<Row> rows =
        dealt
            .filter(row -> row._2() % count != fold)
            .map(
                row -> {
                  // The order is random already, so evenly spaced rows are a random choice.
                  long rank = row._2() - (row._2() + count - 1 - fold) / count;
                  boolean flip =
                      Math.floor((rank + 1) * noise + phase) > Math.floor(rank * noise + phase);
                  return flip
                      ? flipped(row._1(), label, classes, random(foldSeed, rank))
                      : row._1();
                });
    return table.withRows(rows);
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

  /** A generator for each index. The seed is mixed first, so that near seeds share no streams. */
  private static SplittableRandom random(long seed, long index) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + index);
  }

  @Override
  public void close() {
    dealt.unpersist(false);
  }
}
