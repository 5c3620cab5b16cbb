package qtsvm.bench.large;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.crc32;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DatetimeType;
import qtsvm.bench.support.DataSet;
import qtsvm.bench.support.Split;

/**
 * One fit to make: large.py splits the rows in the same way.
 *
 * @param column of the training labels
 * @param split {@code random}, {@code time} or {@code group}
 * @param rows the most that train, of a random split
 * @param maxLayers or {@link #ALL} to leave it unset
 */
record Trial(DataSet set, String column, String split, int rows, int maxLayers) {
  static final int ALL = Integer.MAX_VALUE;
  static final String GROUP = "household";

  private static final int MOST_TEST_ROWS = 100_000;
  private static final String PLACE = "place";

  /** Places among a measurement's numbers. The peers give the first five. */
  static final int SCORE = 0;

  static final int LOG_LOSS = 1;
  static final int SECONDS = 2;
  static final int SCORING_SECONDS = 3;
  static final int LAYERS = 4;
  static final int TRAINING_ROWS = 5;
  static final int HELD_OUT_LOSS = 6;
  static final int SECONDS_BEFORE_LAYERS = 7;
  static final int SUSPECTS = 8;
  static final int SUSPECTS_OF_A_CLASS = 9;
  static final int FIGURES = 10;

  static Trial of(DataSet set, String column) {
    return new Trial(set, column, "random", ALL, ALL);
  }

  Trial splitBy(String other) {
    return new Trial(set, column, other, rows, maxLayers);
  }

  Trial withRows(int most) {
    return new Trial(set, column, split, most, maxLayers);
  }

  Trial withMaxLayers(int most) {
    return new Trial(set, column, split, rows, most);
  }

  String name() {
    return String.join("-", set.name(), column, split)
        + (rows == ALL ? "" : "-" + rows)
        + (maxLayers == ALL ? "" : "-layers-" + maxLayers);
  }

  /** The training rows and the test rows, cached. */
  Split read(SparkSession spark) {
    Dataset<Row> table =
        spark.read().parquet(set.file().toString()).withColumn(PLACE, col("_metadata.row_index"));
    long size = table.count();
    Column tests;
    if (split.equals("random")) {
      tests = col(PLACE).geq(size - Math.min(size / 5, MOST_TEST_ROWS));
    } else if (split.equals("time")) {
      Column time = col(timeColumn(table));
      Row cut = table.select(time).sort(time).offset((int) (size * 4 / 5)).first();
      tests = time.gt(lit(cut.get(0)));
    } else {
      tests = crc32(col(GROUP).cast("binary")).mod(5).equalTo(0);
    }
    return new Split(
        cached(table.filter(not(tests).and(col(PLACE).lt(rows)))), cached(table.filter(tests)));
  }

  static String timeColumn(Dataset<Row> table) {
    return Stream.of(table.schema().fields())
        .filter(field -> field.dataType() instanceof DatetimeType)
        .findFirst()
        .orElseThrow()
        .name();
  }

  private static Dataset<Row> cached(Dataset<Row> rows) {
    Dataset<Row> cached = rows.drop(PLACE).repartition(2).cache();
    cached.count();
    return cached;
  }
}
