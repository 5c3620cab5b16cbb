package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import qtsvm.table.FeatureField;
import qtsvm.table.Role;
import qtsvm.table.Table;
import qtsvm.table.prepare.Baseline;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.time.TimeReader;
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
  /** A struct of two bounds with more distinct pairs is two columns of numbers, and not bands. */
  private static final int MOST_BANDS = 100;

  /** Chooses the label and the features, and learns how to prepare them. */
  public static Survey of(Table table, ColumnChoice choice, Consumer<String> notices) {
    Map<Role, Integer> roles = roles(table, choice);
    Set<Integer> taken = new HashSet<>(roles.values());
    List<String> own = table.names();
    IntStream.range(0, own.size()).filter(i -> isIndex(table, own.get(i))).forEach(taken::add);
    StructFields fields = StructFields.of(table);
    Table flat = fields.table();
    LabelColumn label = LabelColumn.find(table, choice, taken, notices);

    Set<Integer> wanted = new HashSet<>();
    Findings findings = new Findings();
    Mode[] modes = modes(fields, choice, roles, label.column(), wanted, findings);
    Set<Integer> unused = new HashSet<>(Set.of(label.column()));
    int time = roles.getOrDefault(Role.TIME, -1);
    if (time >= 0 && modes[time] == Mode.SKIP) {
      unused.add(time);
      modes[time] = Mode.ANY;
    }
    TableCounts counts = TableCounts.of(flat, modes, label.rows());
    label = label.withMarks(counts);
    if (!label.marks().isEmpty()) {
      counts = TableCounts.of(flat, modes, label.rows());
    }
    List<Tally.Value> classes = label.classes(counts, findings, notices);
    for (int band : fields.bands()) {
      Tally pairs = counts.columns[band].words;
      boolean few = pairs.distinct() <= MOST_BANDS && !pairs.seldomRepeats();
      (few && modes[band] != Mode.SKIP ? fields.within(band) : IntStream.of(band))
          .forEach(unused::add);
    }

    List<Input> inputs = new ArrayList<>();
    Map<String, List<String>> paths = new HashMap<>();
    Map<String, Baseline> baselines = new HashMap<>();
    List<String> times = new ArrayList<>();
    for (int i = 0; i < modes.length; i++) {
      List<String> path = fields.paths().get(i);
      if (!unused.contains(i) && modes[i] != Mode.SKIP) {
        new ColumnJudge(flat, counts, label, i, wanted.contains(i), choice, times, findings)
            .verdict()
            .ifPresent(
                used -> {
                  inputs.add(used.input());
                  baselines.put(used.input().name(), used.baseline());
                  paths.compute(used.input().name(), (name, none) -> path.size() > 1 ? path : null);
                });
      }
    }
    Preparation preparation =
        new Preparation(
            inputs,
            own.get(label.column()),
            Tally.vocabulary(classes),
            table.notation(),
            own,
            paths,
            baselines,
            timeReader(table, counts, time, findings),
            choice.keepsInvalid());
    Giveaways.find(counts.sample(), flat.names(), preparation)
        .forEach(name -> findings.add(Kind.GIVEAWAY, Text.quote(name)));
    if (!roles.containsKey(Role.VALIDATION) && time < 0 && !roles.containsKey(Role.GROUP)) {
      findings.addRandomSplit(times);
    }
    findings.report(notices);
    if (inputs.isEmpty()) {
      throw new IllegalArgumentException(
          "none of the columns %s is left as a feature: see the notes, and check --delimiter"
              .formatted(Text.quoteAll(own)));
    }
    return checked(table, preparation, classes.stream().map(Tally.Value::count).toList(), roles);
  }

  /**
   * The survey of new rows for a fit that goes on from an earlier model. The features stay that
   * model's, so a new category is pooled. Refuses other columns or classes, by name.
   */
  public static Survey following(
      Table table, Preparation earlier, ColumnChoice choice, Consumer<String> notices) {
    Map<Role, Integer> roles = roles(table, choice);
    String named = choice.label() != null ? choice.label() : earlier.labelColumn();
    int column = table.column(named, "--label");
    requireSameColumns(table, earlier, choice, column, roles);
    List<String> marks =
        Stream.concat(earlier.notation().missing().stream(), table.notation().missing().stream())
            .distinct()
            .toList();
    Notation notation = new Notation(table.notation().decimalMark(), marks);
    Table read = new Table(table.schema(), table.rows(), notation, table.hints(), table.zone());
    int time = roles.getOrDefault(Role.TIME, -1);
    Mode[] modes = new Mode[table.schema().length()];
    Arrays.setAll(modes, i -> i == column ? Mode.WORDS : i == time ? Mode.ANY : Mode.SKIP);
    TableCounts counts =
        TableCounts.of(read, modes, new TableCounts.Labelled(column, earlier.labels()));
    Findings findings = new Findings();
    Preparation preparation =
        new Preparation(
            earlier.inputs(),
            table.names().get(column),
            earlier.labels(),
            notation,
            table.names(),
            earlier.paths(),
            earlier.baselines(),
            timeReader(read, counts, time, findings),
            choice.keepsInvalid());
    List<Long> classRows =
        new LabelColumn(read, column, List.of(), List.of(), true)
            .rowsOfEachClass(counts, preparation, notices);
    findings.report(notices);
    Drift.of(read, preparation).forEach(drift -> notices.accept(drift.message()));
    return checked(read, preparation, classRows, roles);
  }

  private static void requireSameColumns(
      Table table, Preparation earlier, ColumnChoice choice, int label, Map<Role, Integer> roles) {
    List<String> names = table.names();
    StructFields fields = StructFields.of(table);
    List<String> flat = fields.table().names();
    int[] inputs = Preparation.findAll(flat, earlier.sourceColumns());
    int[] known = Preparation.findAll(earlier.columns(), names);
    Set<Integer> features = columns(fields, choice.features(), "--features");
    Set<Integer> absent = columns(fields, choice.drop(), "--drop");
    roles.forEach((role, at) -> absent.add(role == Role.TIME ? -1 : at));
    List<String> lacking = new ArrayList<>();
    for (int i = 0; i < inputs.length; i++) {
      boolean chosen = features.isEmpty() || features.contains(inputs[i]);
      if (inputs[i] < 0 || absent.contains(inputs[i]) || !chosen) {
        lacking.add(earlier.inputs().get(i).name());
      }
    }
    List<String> added =
        IntStream.range(0, names.size())
            .filter(i -> i != label && !absent.contains(i) && !roles.containsValue(i))
            .filter(i -> known[i] < 0 && !isIndex(table, names.get(i)))
            .filter(i -> Arrays.stream(inputs).noneMatch(input -> input == i))
            .filter(i -> features.isEmpty() || features.contains(i))
            .mapToObj(names::get)
            .toList();
    if (!lacking.isEmpty() || !added.isEmpty()) {
      throw new IllegalArgumentException(
          "the initial model was trained on other columns: the features here %s; give it the same, with --drop for a new one, or train afresh"
              .formatted(Findings.difference(lacking, added)));
    }
  }

  private static Survey checked(
      Table table, Preparation preparation, List<Long> classRows, Map<Role, Integer> roles) {
    Survey survey = new Survey(table, preparation, classRows, roles);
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

  private static Map<Role, Integer> roles(Table table, ColumnChoice choice) {
    Map<Role, Integer> roles = new EnumMap<>(Role.class);
    choice.roles().forEach((role, name) -> roles.put(role, table.column(name, role.flag())));
    return roles;
  }

  private static TimeReader timeReader(
      Table table, TableCounts counts, int column, Findings findings) {
    TimeCounts times = column < 0 ? new TimeCounts() : counts.columns[column].times;
    return times.reader(table, Math.max(0, column), findings);
  }

  /** How to count each column. Adds to {@code wanted} those that the user asked for. */
  private static Mode[] modes(
      StructFields fields,
      ColumnChoice choice,
      Map<Role, Integer> roles,
      int label,
      Set<Integer> wanted,
      Findings findings) {
    Table table = fields.table();
    Set<Integer> categorical = columns(fields, choice.categorical(), "--categorical");
    Set<Integer> features = columns(fields, choice.features(), "--features");
    wanted.addAll(columns(fields, choice.keep(), "--keep"));
    wanted.addAll(features);
    Set<Integer> dropped = columns(fields, choice.drop(), "--drop");
    if (wanted.contains(label) || dropped.contains(label) || roles.containsValue(label)) {
      throw new IllegalArgumentException(
          "%s is the label, so it cannot be dropped or play another part: see --label"
              .formatted(Text.quote(table.names().get(label))));
    }
    roles.forEach(
        (role, column) -> {
          if (role != Role.TIME) {
            dropped.add(column);
            fields.within(column).forEach(dropped::add);
          }
        });
    wanted.addAll(categorical);
    Mode[] modes = new Mode[table.schema().length()];
    for (int i = 0; i < modes.length; i++) {
      boolean asked = wanted.contains(i);
      boolean struct = table.schema().fields()[i].dataType() instanceof StructType;
      if (i == label) {
        modes[i] = Mode.WORDS;
      } else if (struct || dropped.contains(i) || (!features.isEmpty() && !asked)) {
        modes[i] = Mode.SKIP;
      } else if (categorical.contains(i) || fields.bands().contains(i)) {
        modes[i] = Mode.WORDS;
      } else {
        modes[i] = mode(table, i, asked, findings);
      }
    }
    return modes;
  }

  /** The columns that some names refer to. A struct's name stands for its fields too. */
  private static Set<Integer> columns(StructFields fields, List<String> references, String flag) {
    int[] found = Preparation.findAll(fields.table().names(), references);
    Set<Integer> columns = new HashSet<>();
    for (int i = 0; i < found.length; i++) {
      int column = found[i] >= 0 ? found[i] : fields.table().column(references.get(i), flag);
      columns.add(column);
      fields.within(column).forEach(columns::add);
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
    Kind reason = null;
    if (!asked && isIndex(table, name)) {
      reason = Kind.INDEX;
    } else if (!ColumnTypes.isScalar(field.dataType())) {
      reason = Kind.NESTED;
    } else if (!asked && table.hints().unused().contains(name)) {
      reason = Kind.DECLARED;
    }
    if (reason != null) {
      findings.add(reason, Text.quote(name));
      return Mode.SKIP;
    }
    if (table.hints().categorical().contains(name) || FeatureField.isNominal(field)) {
      return Mode.WORDS;
    }
    return Lookalikes.isCodeName(name) ? Mode.CODES : Mode.ANY;
  }
}
