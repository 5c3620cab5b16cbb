package qtsvm.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import qtsvm.cli.steps.Encoded;
import qtsvm.cli.steps.ReviewSheet;
import qtsvm.table.Role;
import qtsvm.table.Table;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.Survey;

/** Where the labels are that someone has checked. */
final class VerifiedOptions {
  @Option(
      names = "--verified",
      paramLabel = "COLUMN",
      description = "The true label where someone has checked it, and empty elsewhere.")
  private @Nullable String column;

  @Option(
      names = "--reviewed",
      paramLabel = "SHEET",
      description = "A sheet from `qtsvm audit --review`, filled in. May be repeated.")
  private List<String> sheets = new ArrayList<>();

  @Nullable String column() {
    return column;
  }

  List<String> sheets() {
    return sheets;
  }

  /** The same survey, with the sheets' labels among the verified ones. */
  Survey addTo(Survey survey, Main main) {
    if (sheets.isEmpty()) {
      return survey;
    }
    Map<Role, Integer> roles = new EnumMap<>(Role.class);
    roles.putAll(survey.roles());
    Table table =
        append(
            main,
            survey.table(),
            survey.preparation(),
            survey.label(),
            roles.getOrDefault(Role.VERIFIED, -1));
    roles.put(Role.VERIFIED, table.schema().length() - 1);
    return new Survey(table, survey.preparation(), survey.classRows(), roles);
  }

  /** The same rows, with their verified labels if there are any. */
  Encoded addTo(Encoded rows, Main main) {
    if (column == null && sheets.isEmpty()) {
      return rows;
    }
    Preparation preparation = rows.preparer().preparation();
    int own = column == null ? -1 : rows.table().column(column, Role.VERIFIED.flag());
    if (own >= 0) {
      Role.VERIFIED.check(rows.table(), own, rows.label(), preparation);
    }
    return rows.withVerified(append(main, rows.table(), preparation, rows.label(), own));
  }

  /** Adds a last column of the verified labels: a sheet's, or else those of column {@code own}. */
  private Table append(Main main, Table table, Preparation whole, int label, int own) {
    Preparation preparation = whole.withoutInputs();
    Map<Long, String> reviewed =
        ReviewSheet.read(main.spark(), sheets, table, whole, label, main::notice);
    JavaRDD<Row> rows =
        table
            .rows()
            .zipWithIndex()
            .map(
                numbered -> {
                  Row row = numbered._1();
                  @Nullable Object[] cells = new Object[row.length() + 1];
                  Arrays.setAll(cells, i -> i < row.length() ? row.get(i) : null);
                  int index = own < 0 ? -1 : preparation.classOf(row.get(own));
                  cells[row.length()] =
                      reviewed.getOrDefault(
                          numbered._2() + 1,
                          index < 0 ? null : preparation.labels().values().get(index));
                  return RowFactory.create(cells);
                });
    StructType schema = table.schema().add(Role.VERIFIED.field().name(), DataTypes.StringType);
    return new Table(schema, rows, table.notation(), table.hints(), table.zone());
  }
}
