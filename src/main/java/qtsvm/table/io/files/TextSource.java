package qtsvm.table.io.files;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * A text file's rows, for Spark's tasks to read. Spark's own text source cannot serve: it reads
 * only UTF-8, and cannot say which line of a file is at fault.
 *
 * @param firstLine the first line that may hold a row, from 1
 * @param lastLine the last such line; a file for which it is known is too small to be split
 * @param splittable whether every line starts a row
 */
public record TextSource<T>(
    TextFile file, int firstLine, long lastLine, boolean splittable, TextSource.Parser<T> parser)
    implements Serializable {

  private static final long SMALLEST_SPLIT = 2 << 20;
  private static final long LARGEST_SPLIT = 64 << 20;

  /** Turns a line that is not blank into a row. */
  public interface Parser<T> extends Serializable {
    /** Null for a line that holds no row. A row of several lines takes them from {@code more}. */
    @Nullable T parse(String line, Lines more);
  }

  private record Split<T>(TextSource<T> source, long start, long end) implements Serializable {}

  /** A file with one row on each line from {@code firstLine} on. */
  public static <T> TextSource<T> of(TextFile file, int firstLine, Parser<T> parser) {
    return new TextSource<>(file, firstLine, Long.MAX_VALUE, true, parser);
  }

  /** The rows of all the sources, in order. */
  public static <T> JavaRDD<T> read(JavaSparkContext context, List<TextSource<T>> sources) {
    long total = sources.stream().mapToLong(source -> source.file.data().length()).sum();
    long size =
        Math.max(SMALLEST_SPLIT, Math.min(LARGEST_SPLIT, total / context.defaultParallelism() + 1));
    List<Split<T>> splits = new ArrayList<>();
    for (TextSource<T> source : sources) {
      long start = 0;
      boolean divide = source.splittable && source.file.splittable();
      for (; divide && start + size < source.file.data().length(); start += size) {
        splits.add(new Split<>(source, start, start + size));
      }
      splits.add(new Split<>(source, start, Long.MAX_VALUE));
    }
    Broadcast<SerializableConfiguration> hadoop =
        context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
    // The splits travel in the closure, because the Kryo that Spark ships cannot write records.
    return context
        .parallelize(IntStream.range(0, splits.size()).boxed().collect(toList()), splits.size())
        .flatMap(
            index -> {
              Split<T> split = splits.get(index);
              return split.source.rows(hadoop.value().value(), split.start, split.end);
            });
  }

  private Iterator<T> rows(Configuration hadoop, long start, long end) throws IOException {
    Lines lines = new Lines(hadoop, file, start, end);
    TaskCompletionListener closer = task -> IOUtils.closeQuietly(lines);
    TaskContext.get().addTaskCompletionListener(closer);
    long first = start == 0 ? firstLine : 1;
    return Stream.generate(() -> next(lines, first)).takeWhile(Objects::nonNull).iterator();
  }

  private @Nullable T next(Lines lines, long first) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (lines.count() >= first && lines.count() <= lastLine && !isBlank(line)) {
        T row = parser.parse(line, lines);
        if (row != null) {
          return row;
        }
      }
    }
    return null;
  }

  /** DOS programs end a file with Ctrl-Z. */
  public static boolean isBlank(String line) {
    return line.isBlank() || line.equals("\u001a");
  }
}
