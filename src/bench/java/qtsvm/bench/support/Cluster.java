package qtsvm.bench.support;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Executors of one core, and a driver of 1 GB, each in a JVM of its own. */
public final class Cluster {
  private Cluster() {}

  /** Runs a benchmark's main class under spark-submit, and returns what it printed. */
  public static String submit(int executors, int megabytes, Class<?> main, Object... arguments) {
    // Spark brings its own jars, and the directories hold this project's classes.
    String classes =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(File::new)
            .filter(entry -> entry.isDirectory() || entry.getName().startsWith("nanojson"))
            .map(File::getAbsolutePath)
            .collect(Collectors.joining(File.pathSeparator));
    Stream<Object> command =
        Stream.of(
            Peers.ROOT.resolve("bin/standalone-cluster").toAbsolutePath(),
            "submit",
            "--master=local-cluster[%d,1,%d]".formatted(executors, megabytes),
            "--driver-memory=1g",
            "--executor-memory=" + megabytes + "m",
            "--conf=spark.cores.max=" + executors,
            "--conf=spark.scheduler.minRegisteredResourcesRatio=1",
            "--conf=spark.log.level=ERROR",
            "--conf=spark.executor.extraClassPath=" + classes,
            "--driver-class-path=" + classes,
            "--class=" + main.getName(),
            "spark-internal");
    try {
      Process process =
          new ProcessBuilder(
                  Stream.concat(command, Stream.of(arguments)).map(String::valueOf).toList())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException("spark-submit ended with status " + process.exitValue());
      }
      return printed;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
