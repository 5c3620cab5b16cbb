package qtsvm.cli.steps;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import qtsvm.table.io.TableWriter;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.Vocabulary;

/** The file that {@code predict} and {@code audit} write: the user's columns, and then theirs. */
public final class ResultFile {
  /** Past this, one task is too slow a way to score and write Parquet. */
  private static final long MOST_ROWS_IN_ONE_TASK = 1_000_000;

  private final Encoded rows;
  private final TableWriter writer;
  private final Consumer<String> notices;
  private final List<StructField> fields;
  private final Set<String> taken = new HashSet<>();

  public ResultFile(Encoded rows, TableWriter writer, Consumer<String> notices) {
    this.rows = rows;
    this.writer = writer;
    this.notices = notices;
    this.fields = new ArrayList<>(List.of(rows.cells().fields()));
    fields.forEach(field -> taken.add(Text.fold(field.name())));
  }

  /** Adds a column, under another name if the user has one of this name. */
  public void add(String wanted, DataType type) {
    String name = wanted;
    for (int copy = 2; !taken.add(Text.fold(name)); copy++) {
      name = wanted + "_" + copy;
    }
    if (!name.equals(wanted)) {
      notices.accept(Text.quote(wanted) + " is taken, so the new column is " + Text.quote(name));
    }
    fields.add(DataTypes.createStructField(name, type, true));
  }

  /** Adds a column of labels, and returns what to write in it for each class. */
  public List<Object> addLabels(String name) {
    Vocabulary labels = rows.preparer().preparation().labels();
    if (!writer.isTyped() || !labels.numeric()) {
      add(name, DataTypes.StringType);
      return List.copyOf(labels.values());
    }
    boolean whole = labels.keys().stream().noneMatch(key -> key.contains("."));
    add(name, whole ? DataTypes.LongType : DataTypes.DoubleType);
    return labels.keys().stream()
        .<Object>map(key -> whole ? (Object) Long.valueOf(key) : (Object) Double.valueOf(key))
        .toList();
  }

  /** Writes each scored row's {@link Encoded#CELLS}, and what {@code added} makes of it. */
  public void write(
      JavaRDD<Row> scored, Function<Row, List<@Nullable Object>> added, Destination file) {
    write(scored, row -> row.getAs(Encoded.CELLS), added, file);
  }

  /** Writes each row's {@code own} cells, and what {@code added} makes of it. */
  public void write(
      JavaRDD<Row> scored,
      Function<Row, Row> own,
      Function<Row, List<@Nullable Object>> added,
      Destination file) {
    JavaRDD<Row> flat =
        scored.map(
            row -> {
              Row cells = own.call(row);
              List<@Nullable Object> values = new ArrayList<>();
              for (int i = 0; i < cells.length(); i++) {
                values.add(cells.get(i));
              }
              values.addAll(added.call(row));
              return RowFactory.create(values.toArray());
            });
    boolean large =
        writer.kind() == TableWriter.Kind.PARQUET
            && rows.rows() > MOST_ROWS_IN_ONE_TASK
            && flat.getNumPartitions() > 1;
    if (large && !writer.folder()) {
      notices.accept(file + " is written in parallel, as a folder of parts");
    }
    TableWriter chosen = large ? new TableWriter(writer.kind(), false, true) : writer;
    file.replace(
        staged ->
            chosen.write(
                rows.spark(), DataTypes.createStructType(fields), flat, rows.rows(), staged));
  }
}
