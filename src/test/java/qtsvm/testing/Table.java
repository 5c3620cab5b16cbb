package qtsvm.testing;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Labelled rows in memory, for tests and benchmarks. Labels are 0, 1, ... */
public record Table(double[][] features, int[] labels) {

  /** Reads a numeric CSV, gzipped or not, with a header and the label last. */
  public static Table read(Path path) {
    try (InputStream file = Files.newInputStream(path);
        InputStream bytes = path.toString().endsWith(".gz") ? new GZIPInputStream(file) : file;
        var reader = new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8))) {
      List<double[]> rows =
          reader
              .lines()
              .skip(1)
              .map(
                  line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
              .toList();
      double[] given = rows.stream().mapToDouble(row -> row[row.length - 1]).toArray();
      double[] classes = Arrays.stream(given).distinct().sorted().toArray();
      return new Table(
          rows.stream().map(row -> Arrays.copyOf(row, row.length - 1)).toArray(double[][]::new),
          Arrays.stream(given).mapToInt(label -> Arrays.binarySearch(classes, label)).toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Rows drawn at random, each labelled by a rule. */
  public static Table generate(
      int rows, long seed, Function<Random, double[]> features, ToIntFunction<double[]> label) {
    Random random = new Random(seed);
    double[][] x =
        IntStream.range(0, rows).mapToObj(r -> features.apply(random)).toArray(double[][]::new);
    return new Table(x, Arrays.stream(x).mapToInt(label).toArray());
  }

  /** The number of rows. */
  public int size() {
    return labels.length;
  }

  /** The number of classes. */
  public int classes() {
    return Arrays.stream(labels).max().orElse(0) + 1;
  }

  /** The rows whose index passes the test. */
  public Table where(IntPredicate keep) {
    return select(IntStream.range(0, size()).filter(keep).toArray());
  }

  /** The same rows in a random order. */
  public Table shuffled(long seed) {
    return select(permutation(seed));
  }

  /** Gives exactly this share of the rows another label, chosen evenly. */
  public Table flipped(double share, long seed) {
    int[] order = permutation(seed);
    int classes = classes();
    Random random = new Random(~seed);
    int[] noisy = labels.clone();
    for (int i = 0; i < Math.round(share * size()); i++) {
      noisy[order[i]] = (noisy[order[i]] + 1 + random.nextInt(classes - 1)) % classes;
    }
    return new Table(features, noisy);
  }

  private Table select(int[] rows) {
    return new Table(
        Arrays.stream(rows).mapToObj(row -> features[row]).toArray(double[][]::new),
        Arrays.stream(rows).map(row -> labels[row]).toArray());
  }

  private int[] permutation(long seed) {
    Random random = new Random(seed);
    int[] order = IntStream.range(0, size()).toArray();
    for (int i = order.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int kept = order[i];
      order[i] = order[other];
      order[other] = kept;
    }
    return order;
  }
}
