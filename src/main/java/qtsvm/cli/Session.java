package qtsvm.cli;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import qtsvm.table.io.files.SparkAccess;

/** The command's Spark: spark-submit's, or else an embedded one that only this machine reaches. */
final class Session implements AutoCloseable {
  private static final String PROGRESS = "qtsvm.progress";

  private static final String HIVE = "org.apache.spark.sql.hive.HiveSessionStateBuilder";

  /** Delta's reader works only in a session that has this. */
  private static final String DELTA = "io.delta.sql.DeltaSparkSessionExtension";

  /** Iceberg reads a table's folder through this catalog, which by default needs Hive. */
  private static final String ICEBERG_PATHS = "spark.sql.catalog.default_iceberg";

  private static final String ICEBERG = "org.apache.iceberg.spark.SparkCatalog";

  /** Held here, because the JDK forgets the level of a logger that nobody holds. */
  private final java.util.logging.Logger netlib = java.util.logging.Logger.getLogger("dev.ludovic");

  private final boolean verbose;
  private @Nullable JavaSparkContext context;

  Session(boolean verbose) {
    this.verbose = verbose;
    if (!verbose) {
      System.setProperty("log4j2.configurationFile", quietLogging());
    }
  }

  /** Whether spark-submit, or the user, has given Spark any settings. */
  static boolean isConfigured() {
    return System.getProperties().stringPropertyNames().stream()
        .anyMatch(name -> name.startsWith("spark."));
  }

  SparkAccess start() {
    if (!verbose) {
      if (isConfigured()) {
        // spark-submit has set up its own logging by now.
        Configurator.reconfigure(URI.create(quietLogging()));
      }
      netlib.setLevel(java.util.logging.Level.OFF);
      // Its loader complains past any logger. The Java LAPACK is quick enough for what we ask.
      System.getProperties().putIfAbsent("dev.ludovic.netlib.lapack.allowNative", "false");
    }
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "qtsvm");
    if (!conf.contains("spark.master")) {
      conf.setMaster("local[*]")
          .setIfMissing("spark.driver.host", "127.0.0.1")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
          .setIfMissing("spark.ui.enabled", "false")
          // Looking for a table would otherwise leave a folder in the working directory.
          .setIfMissing("spark.sql.warehouse.dir", System.getProperty("java.io.tmpdir"));
    }
    if (isPresent(HIVE) && hasMetastore()) {
      conf.setIfMissing("spark.sql.catalogImplementation", "hive");
    }
    if (isPresent(DELTA)) {
      conf.setIfMissing("spark.sql.extensions", DELTA)
          .setIfMissing(
              "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
    }
    if (isPresent(ICEBERG) && !conf.contains(ICEBERG_PATHS)) {
      conf.set(ICEBERG_PATHS, ICEBERG)
          .set(ICEBERG_PATHS + ".type", "hadoop")
          .set(ICEBERG_PATHS + ".warehouse", System.getProperty("java.io.tmpdir"));
    }
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    context = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(conf));
    return new SparkAccess(context, () -> SparkSession.builder().getOrCreate());
  }

  private static String quietLogging() {
    return Objects.requireNonNull(Session.class.getResource("log4j2.properties")).toString();
  }

  /**
   * Without one, Hive would make a metastore in the working directory to look up a typing error.
   */
  private static boolean hasMetastore() {
    return Session.class.getResource("/hive-site.xml") != null
        || Files.exists(Path.of(System.getProperty("derby.system.home", ""), "metastore_db"))
        || System.getProperties().stringPropertyNames().stream()
            .anyMatch(name -> name.matches("(.*\\.)?(hive|javax\\.jdo)\\..*"));
  }

  private static boolean isPresent(String className) {
    return Session.class.getResource("/" + className.replace('.', '/') + ".class") != null;
  }

  /** Runs many fits without the progress lines of each. */
  static void withoutFitProgress(Runnable fits) {
    Level level = LogManager.getLogger(PROGRESS).getLevel();
    Configurator.setLevel(PROGRESS, Level.OFF);
    try {
      fits.run();
    } finally {
      Configurator.setLevel(PROGRESS, level);
    }
  }

  @Override
  public void close() {
    if (context != null) {
      context.stop();
    }
  }
}
