package qtsvm.table.io.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/**
 * The first lines of a text file: all that the driver reads of it.
 *
 * @param whole whether the file has no more lines than these
 */
public record Head(TextFile file, List<String> lines, boolean whole) {
  private static final int BYTES = 1 << 20;

  /** Read even if they are longer than {@link #BYTES}: a title, a header and some rows. */
  private static final int FEWEST_LINES = 10;

  public static Head read(
      Configuration hadoop, DataFile data, ReadOptions options, Consumer<String> notices) {
    String codec = data.codec(hadoop);
    try (InputStream in = data.open(hadoop, codec)) {
      Charset charset =
          Encodings.detect(in.readNBytes(BYTES), options.encoding(), data.name(), notices);
      TextFile file = new TextFile(data, codec, charset.name());
      try (Lines reader = Lines.whole(hadoop, file)) {
        List<String> lines = new ArrayList<>();
        long size = 0;
        while (size < BYTES || lines.size() < options.skipLines() + (long) FEWEST_LINES) {
          String line = reader.next();
          if (line == null) {
            return new Head(file, lines, true);
          }
          lines.add(line);
          size += line.length() + 1;
        }
        return new Head(file, lines, false);
      }
    } catch (IOException e) {
      throw data.unreadable(e);
    }
  }

  /** The file's name in messages. */
  public String name() {
    return file.data().name();
  }

  /** An error at a line, counted from 1. */
  public IllegalArgumentException refusal(int line, String problem) {
    return new IllegalArgumentException("%s, line %d: %s".formatted(name(), line, problem));
  }
}
