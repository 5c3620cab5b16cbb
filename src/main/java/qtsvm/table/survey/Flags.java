package qtsvm.table.survey;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import qtsvm.table.Role;

/** The survey's messages name the command line's flags. A Spark program has params instead. */
public final class Flags {
  private static final Pattern FLAG = Pattern.compile("(?<=^| )--[a-z-]+");
  private static final Map<String, String> PARAMS =
      new HashMap<>(
          Map.of(
              "--label", "labelCol",
              "--features", "inputCols",
              "--keep", "inputCols",
              "--drop", "DataFrame.drop",
              "--categorical", "categoricalCols",
              "--missing", "missingValues",
              "--not-missing", "notMissingValues",
              "--delimiter", "how the table was read"));

  static {
    Stream.of(Role.values()).forEach(role -> PARAMS.put(role.flag(), role.param()));
  }

  private Flags() {}

  /** The message with a param in place of each flag. */
  public static String asParams(String message) {
    return FLAG.matcher(message)
        .replaceAll(flag -> PARAMS.getOrDefault(flag.group(), flag.group()));
  }
}
