package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructField;
import qtsvm.table.FeatureField;
import qtsvm.table.Role;
import qtsvm.table.Table;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.survey.CellCounts.Mode;
import qtsvm.table.survey.Findings.Kind;

/**
 * What one pass over training data finds.
 *
 * @param classRows the rows of each class
 * @param roles where the columns are that steer the fit
 */
public record Survey(
    Table table, Preparation preparation, List<Long> classRows, Map<Role, Integer> roles) {

  /** Chooses the label and the features, and learns how to prepare them. */
  public static Survey of(Table table, ColumnChoice choice, Consumer<String> notices) {
    List<String> names = table.names();
    Map<Role, Integer> roles = new EnumMap<>(Role.class);
    choice.roles().forEach((role, name) -> roles.put(role, table.column(name, role.flag())));
    Set<Integer> taken = new HashSet<>(roles.values());
    IntStream.range(0, names.size()).filter(i -> isIndex(table, names.get(i))).forEach(taken::add);
    LabelColumn label = LabelColumn.find(table, choice, taken, notices);

    Set<Integer> categorical = columns(table, choice.categorical(), "--categorical");
    Set<Integer> features = columns(table, choice.features(), "--features");
    Set<Integer> wanted = columns(table, choice.keep(), "--keep");
    wanted.addAll(features);
    Set<Integer> dropped = columns(table, choice.drop(), "--drop");
    dropped.addAll(roles.values());
    if (wanted.contains(label.column()) || dropped.contains(label.column())) {
      throw new IllegalArgumentException(
          "%s is the label, so it cannot be dropped or play another part: see --label"
              .formatted(Text.quote(names.get(label.column()))));
    }
    wanted.addAll(categorical);

    Findings findings = new Findings();
    Mode[] modes = new Mode[names.size()];
    for (int i = 0; i < modes.length; i++) {
      boolean asked = wanted.contains(i);
      if (i == label.column()) {
        modes[i] = Mode.WORDS;
      } else if (dropped.contains(i) || (!features.isEmpty() && !asked)) {
        modes[i] = Mode.SKIP;
      } else {
        modes[i] = categorical.contains(i) ? Mode.WORDS : mode(table, i, asked, findings);
      }
    }
    TableCounts counts = TableCounts.of(table, modes, label.rows());
    label = label.withMarks(counts);
    if (!label.marks().isEmpty()) {
      counts = TableCounts.of(table, modes, label.rows());
    }
    List<Tally.Value> classes = label.classes(counts, findings, notices);
    List<Input> inputs = new ArrayList<>();
    for (int i = 0; i < modes.length; i++) {
      if (i != label.column() && modes[i] != Mode.SKIP) {
        new ColumnJudge(table, counts, label, i, wanted.contains(i), findings)
            .verdict()
            .ifPresent(inputs::add);
      }
    }
    Preparation preparation =
        new Preparation(
            inputs, names.get(label.column()), Tally.vocabulary(classes), table.notation(), names);
    Giveaways.find(counts.sample(), preparation)
        .forEach(name -> findings.add(Kind.GIVEAWAY, Text.quote(name)));
    findings.report(notices);
    if (inputs.isEmpty()) {
      throw new IllegalArgumentException(
          "none of the columns %s is left as a feature: see the notes, and check --delimiter"
              .formatted(Text.quoteAll(names)));
    }
    Survey survey =
        new Survey(table, preparation, classes.stream().map(Tally.Value::count).toList(), roles);
    roles.forEach((role, column) -> role.check(table, column, survey.label(), preparation));
    return survey;
  }

  /** The rows that have a label. */
  public long rows() {
    return classRows.stream().mapToLong(Long::longValue).sum();
  }

  /** Where the label's column is. */
  public int label() {
    return table.names().indexOf(preparation.labelColumn());
  }

  private static Set<Integer> columns(Table table, List<String> references, String flag) {
    List<String> names = table.names();
    int[] found = Preparation.findAll(names, references);
    Set<Integer> columns = new HashSet<>();
    for (int i = 0; i < found.length; i++) {
      columns.add(found[i] >= 0 ? found[i] : table.column(references.get(i), flag));
    }
    return columns;
  }

  private static boolean isIndex(Table table, String name) {
    return table.hints().indices().contains(name) || Lookalikes.isIndexName(name);
  }

  private static Mode mode(Table table, int column, boolean asked, Findings findings) {
    StructField field = table.schema().fields()[column];
    String name = field.name();
    if (ColumnTypes.isVector(field.dataType())) {
      return Mode.VECTORS;
    }
    boolean date = ColumnTypes.isDate(field.dataType());
    Kind reason = null;
    if (!asked && isIndex(table, name)) {
      reason = Kind.INDEX;
    } else if (!ColumnTypes.isScalar(field.dataType()) && !(date && asked)) {
      reason = date ? Kind.DATE : Kind.NESTED;
    } else if (!asked && table.hints().unused().contains(name)) {
      reason = Kind.DECLARED;
    }
    if (reason != null) {
      findings.add(reason, Text.quote(name));
      return Mode.SKIP;
    }
    return table.hints().categorical().contains(name) || FeatureField.isNominal(field)
        ? Mode.WORDS
        : Mode.NUMBERS_OR_WORDS;
  }
}
