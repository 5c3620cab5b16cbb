package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Limits;
import qtsvm.table.Table;
import qtsvm.table.prepare.Text;

/**
 * A table with one more column for each field of its structs, at any depth. Its own columns keep
 * their places. A struct of the fields left and right reads as a band, such as "(18, 30]".
 *
 * @param paths for each column, the names that lead to it in the user's table
 * @param bands the columns that are bands
 */
record StructFields(Table table, List<List<String>> paths, Set<Integer> bands) {

  static StructFields of(Table nested) {
    List<StructField> fields = new ArrayList<>(List.of(nested.schema().fields()));
    List<List<String>> paths = new ArrayList<>(nested.names().stream().map(List::of).toList());
    Set<String> names = new HashSet<>(nested.names());
    Set<Integer> bands = new HashSet<>();
    List<int[]> sources = new ArrayList<>();
    for (int column = 0; column < fields.size(); column++) {
      StructField parent = fields.get(column);
      if (parent.dataType() instanceof StructType struct) {
        for (int i = 0; i < struct.length(); i++) {
          StructField field = struct.fields()[i];
          String name = parent.name() + "." + field.name();
          if (names.add(name)) {
            fields.add(DataTypes.createStructField(name, field.dataType(), true, field.metadata()));
            paths.add(Stream.concat(paths.get(column).stream(), Stream.of(field.name())).toList());
            sources.add(new int[] {column, i});
          }
        }
        if (isBand(struct)) {
          bands.add(column);
          fields.set(
              column, DataTypes.createStructField(parent.name(), DataTypes.StringType, true));
        }
      }
    }
    if (sources.isEmpty()) {
      return new StructFields(nested, paths, Set.of());
    }
    Limits.requireColumns(fields.size(), "the data, with the fields of its structs,");
    Table flat =
        new Table(
            DataTypes.createStructType(fields),
            nested.rows().map(row -> flatten(row, sources, bands)),
            nested.notation(),
            nested.hints(),
            nested.zone());
    return new StructFields(flat, paths, bands);
  }

  private static boolean isBand(StructType struct) {
    DataType bound = struct.length() == 2 ? struct.fields()[0].dataType() : struct;
    return Arrays.equals(struct.fieldNames(), new String[] {"left", "right"})
        && ColumnTypes.isScalar(bound)
        && bound.equals(struct.fields()[1].dataType());
  }

  /** Each source is a struct's column and a position in the struct. */
  private static Row flatten(Row row, List<int[]> sources, Set<Integer> bands) {
    @Nullable Object[] cells = new Object[row.length() + sources.size()];
    for (int i = 0; i < cells.length; i++) {
      if (i < row.length()) {
        cells[i] = row.get(i);
      } else {
        int[] source = sources.get(i - row.length());
        cells[i] = cells[source[0]] instanceof Row struct ? struct.get(source[1]) : null;
      }
    }
    for (int column : bands) {
      if (cells[column] instanceof Row band) {
        cells[column] = Text.band(band.get(0), band.get(1));
      }
    }
    return RowFactory.create(cells);
  }

  /** The columns of a struct's fields, at any depth. Any other column has none. */
  IntStream within(int column) {
    List<String> path = paths.get(column);
    return paths.get(paths.size() - 1).size() == 1
        ? IntStream.empty()
        : IntStream.range(column + 1, paths.size())
            .filter(
                i ->
                    paths.get(i).size() > path.size()
                        && paths.get(i).subList(0, path.size()).equals(path));
  }
}
