package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import qtsvm.table.FeatureField;
import qtsvm.table.Table;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.survey.CellCounts.Mode;
import qtsvm.table.survey.Findings.Kind;
import qtsvm.table.survey.TableCounts.Labelled;
import qtsvm.train.settings.Capacity;

/**
 * Which column is the label, and what its classes are.
 *
 * @param marks the marks of a missing cell that are classes here
 * @param notMissing those that the user declared to be values
 * @param declared whether the user or the file says that the column holds categories
 */
record LabelColumn(
    Table table, int column, List<Tally.Value> marks, List<String> notMissing, boolean declared) {
  /** A column of more values is not offered in place of an unfit label. */
  private static final int MOST_CLASSES_OFFERED = 20;

  /** The default is the last column of the files' own that has no other part to play. */
  static LabelColumn find(
      Table table, ColumnChoice choice, Set<Integer> taken, Consumer<String> notices) {
    List<String> names = table.names();
    if (names.size() < 2) {
      throw new IllegalArgumentException(
          "training needs a label and a feature, but the only column is %s: check --delimiter"
              .formatted(Text.quoteAll(names)));
    }
    String named = choice.label() != null ? choice.label() : table.hints().label();
    int label = named != null ? table.column(named, "--label") : Preparation.find(names, "label");
    if (label < 0) {
      label =
          IntStream.range(0, names.size())
              .filter(i -> !taken.contains(i) && !table.hints().folders().contains(names.get(i)))
              .max()
              .orElse(names.size() - 1);
      notices.accept(
          "the label is the last column, %s; --label names another"
              .formatted(Text.quote(names.get(label))));
    }
    DataType type = table.schema().fields()[label].dataType();
    if (!ColumnTypes.isScalar(type)) {
      throw new IllegalArgumentException(
          "the label %s has the type %s, not numbers or words: name another column with --label"
              .formatted(Text.quote(names.get(label)), type.simpleString()));
    }
    String name = names.get(label);
    boolean declared =
        Preparation.find(choice.categorical(), name) >= 0
            || choice.categorical().contains(Integer.toString(label + 1))
            || table.hints().categorical().contains(name)
            || FeatureField.isNominal(table.schema().fields()[label]);
    return new LabelColumn(table, label, List.of(), choice.notMissing(), declared);
  }

  Labelled rows() {
    return new Labelled(column, Tally.vocabulary(marks));
  }

  boolean isDeclaredValue(Tally.Value mark) {
    return notMissing.stream().map(table.notation()::key).anyMatch(mark.key()::equals);
  }

  /** With the marks that a first count shows to be classes. */
  LabelColumn withMarks(TableCounts counts) {
    List<Tally.Value> words = counts.columns[column].words.values(table.notation());
    List<Tally.Value> classes =
        counts.unlabelled.marks.values(table.notation()).stream()
            .filter(mark -> isDeclaredValue(mark) || Lookalikes.belongsAmong(mark, words))
            .toList();
    return new LabelColumn(table, column, classes, notMissing, declared);
  }

  /** The classes. Refuses a column that is unfit to be the label. */
  List<Tally.Value> classes(TableCounts counts, Findings findings, Consumer<String> notices) {
    if (counts.labelled + counts.unlabelled.missing == 0) {
      throw new IllegalArgumentException("the data has no rows");
    }
    noteUnlabelled(counts.unlabelled, notices);
    String name = table.names().get(column);
    Tally words = counts.columns[column].words;
    List<Tally.Value> values = Tally.joined(words.values(table.notation()), marks);
    String problem = null;
    if (values.isEmpty()) {
      problem = "is empty in every row";
    } else if (values.size() == 1) {
      problem =
          "is "
              + Text.quote(values.get(0).spelling())
              + " in every row, but two classes are needed";
    } else if (!declared && Lookalikes.areQuantities(values, table.notation())) {
      throw new IllegalArgumentException(
          ("the label %s has %s different numbers, such as %s, so it is a quantity or an id and not a class."
                  + " This looks like regression, which qtsvm does not do: cut it into bands, name it in"
                  + " --categorical if each number is a class, or name another column with --label%s")
              .formatted(
                  Text.quote(name),
                  words.overflowed() ? "very many" : values.size(),
                  values.get(values.size() / 2).spelling(),
                  alternatives()));
    } else if (words.overflowed() || values.size() > Capacity.MAX_CLASSES) {
      problem = "has more than the limit of " + Capacity.MAX_CLASSES + " classes";
    } else if (!declared && Lookalikes.areNames(values.size(), counts.labelled)) {
      problem =
          "has %d values in %d rows, so it is a quantity or an id and not a class"
              .formatted(values.size(), counts.labelled);
    }
    if (problem != null) {
      throw new IllegalArgumentException(
          "the label %s %s: check the data, or name another column with --label%s"
              .formatted(Text.quote(name), problem, alternatives()));
    }
    if (!declared
        && values.size() > Lookalikes.FEW_CLASSES
        && Character.isDigit(values.get(values.size() / 2).key().charAt(0))) {
      findings.add(Kind.MANY_CLASSES, Text.quote(name) + " (" + values.size() + ")");
    }
    findings.addSpellings(name, values);
    findings.addValues(name, marks);
    values.stream()
        .filter(value -> value.count() == 1)
        .forEach(value -> findings.add(Kind.SINGLE_ROW, Text.quote(value.spelling())));
    return values;
  }

  /** The rows of each of an earlier model's classes. Refuses another set of classes. */
  List<Long> rowsOfEachClass(TableCounts counts, Preparation earlier, Consumer<String> notices) {
    noteUnlabelled(counts.unlabelled, notices);
    CellCounts cells = counts.columns[column];
    long[] rows = new long[earlier.labels().size()];
    List<String> added = new ArrayList<>();
    for (Tally tally : List.of(cells.words, cells.marks)) {
      for (Tally.Value value : tally.values(table.notation())) {
        int index = earlier.classOf(value.spelling());
        if (index < 0) {
          added.add(value.spelling());
        } else {
          rows[index] += value.count();
        }
      }
    }
    List<String> lacking =
        IntStream.range(0, rows.length)
            .filter(index -> rows[index] == 0)
            .mapToObj(earlier.labels().values()::get)
            .toList();
    if (!lacking.isEmpty() || !added.isEmpty()) {
      throw new IllegalArgumentException(
          "the initial model has other classes: the labels here %s; give it rows of the same classes, or train afresh"
              .formatted(Findings.difference(lacking, added)));
    }
    return Arrays.stream(rows).boxed().toList();
  }

  private void noteUnlabelled(CellCounts cells, Consumer<String> notices) {
    List<String> spelled =
        cells.marks.values(table.notation()).stream().map(Tally.Value::spelling).toList();
    if (cells.missing > 0) {
      notices.accept(
          "left out "
              + Text.count(cells.missing, "row")
              + " without a label"
              + (spelled.isEmpty()
                  ? ""
                  : ", taking %s as missing; name it in --not-missing if it is a class"
                      .formatted(Text.quoteAll(spelled))));
    }
  }

  /** The columns that could be the label, the last first. */
  private String alternatives() {
    StructField[] fields = table.schema().fields();
    Mode[] modes = new Mode[fields.length];
    Arrays.setAll(
        modes,
        i -> i != column && ColumnTypes.isScalar(fields[i].dataType()) ? Mode.ANY : Mode.SKIP);
    TableCounts all = TableCounts.of(table, modes, Labelled.ALL);
    List<String> fit = new ArrayList<>();
    for (int i = fields.length - 1; i >= 0; i--) {
      CellCounts cells = all.columns[i];
      long values =
          cells.numerals.distinct()
              + cells.times.cells.distinct()
              + cells.durations.distinct()
              + cells.words.values(table.notation()).size();
      if (values >= 2
          && values <= MOST_CLASSES_OFFERED
          && values < all.labelled
          && cells.numbers.allWhole()) {
        fit.add(Text.quote(fields[i].name()) + " (" + values + " values)");
      }
    }
    return fit.isEmpty() ? "" : ", such as " + Text.list(fit);
  }
}
