package qtsvm.table.io.files;

import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * A running Spark whose SQL session is made only on demand. Text files need none, and making it
 * takes as long as the rest of a small command.
 */
public record SparkAccess(JavaSparkContext context, Supplier<SparkSession> sessions) {
  public static SparkAccess of(SparkSession session) {
    return new SparkAccess(
        JavaSparkContext.fromSparkContext(session.sparkContext()), () -> session);
  }

  public SparkSession session() {
    return sessions.get();
  }

  public Configuration hadoop() {
    return context.hadoopConfiguration();
  }
}
