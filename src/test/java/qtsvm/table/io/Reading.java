package qtsvm.table.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Table;
import qtsvm.table.io.files.ReadOptions;
import qtsvm.testing.Spark;

/** A file as it is read, with the notices. */
public record Reading(Table table, List<String> notices) {
  public static Reading of(Path path) {
    return of(path, options(null, 0, false));
  }

  public static Reading of(Path path, ReadOptions options) {
    List<String> notices = new ArrayList<>();
    Table table = Tables.read(Spark.session(), List.of(path.toString()), options, notices::add);
    return new Reading(table, notices);
  }

  public static ReadOptions options(@Nullable Boolean header, int skipLines, boolean multiline) {
    return new ReadOptions(
        null, null, null, null, header, skipLines, List.of(), multiline, null, null);
  }

  /** The names and then the rows, as "a|b / 1|2". */
  public String text() {
    List<String> lines = new ArrayList<>(List.of(String.join("|", table.names())));
    lines.addAll(table.rows().map(row -> row.mkString("|")).collect());
    return String.join(" / ", lines);
  }
}
