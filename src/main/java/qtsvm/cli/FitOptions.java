package qtsvm.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.cli.steps.Training;
import qtsvm.spark.QuadraticTwinSVC;
import qtsvm.spark.TableClassifier;
import qtsvm.table.Role;
import qtsvm.table.Table;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.ColumnChoice;
import qtsvm.table.survey.Survey;

/** Which columns to train on, and with which settings. */
final class FitOptions {

  private enum Preset {
    PAPER,
    LSQTSVM,
    FRTBSVM
  }

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "paper, lsqtsvm or frtbsvm: a published model, untuned.")
  private @Nullable Preset preset;

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "Set a param of the estimator, such as maxLayers=0. May be repeated.")
  private List<String> params = new ArrayList<>();

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      description =
          "The model will score later rows: judge it on the latest of this date or number.")
  private @Nullable String time;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description = "The model will score new groups, such as patients: never split one of these.")
  private @Nullable String group;

  @Option(
      names = "--increasing",
      split = ",",
      paramLabel = "COLUMN",
      description = "The probability of the second of two labels may only rise with these.")
  private List<String> increasing = new ArrayList<>();

  @Option(
      names = "--decreasing",
      split = ",",
      paramLabel = "COLUMN",
      description = "It may only fall with these.")
  private List<String> decreasing = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "MODEL",
      description = "Add layers to this earlier model, from these rows alone.")
  private @Nullable String from;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = "What the predicted label should be best at: accuracy, balancedAccuracy or f1.")
  private @Nullable String metric;

  @Option(
      names = "--features",
      split = ",",
      paramLabel = "COLUMN",
      description = "Use only these columns, by name or position from 1.")
  private List<String> features = new ArrayList<>();

  @Option(names = "--drop", split = ",", paramLabel = "COLUMN", description = "Leave these out.")
  private List<String> drop = new ArrayList<>();

  @Option(
      names = "--keep",
      split = ",",
      paramLabel = "COLUMN",
      description = "Use these though they look like ids or names.")
  private List<String> keep = new ArrayList<>();

  @Option(
      names = "--categorical",
      split = ",",
      paramLabel = "COLUMN",
      description = "Take these as categories though they hold numbers.")
  private List<String> categorical = new ArrayList<>();

  @Option(names = "--weight", paramLabel = "COLUMN", description = "The weight of each row.")
  private @Nullable String weight;

  @Option(
      names = "--validation",
      paramLabel = "COLUMN",
      description = "True in the rows that are to choose the settings and stop the layers.")
  private @Nullable String validation;

  @Option(
      names = "--not-missing",
      paramLabel = "TEXT",
      description = "A mark such as NA that is a class or a category here. May be repeated.")
  private List<String> notMissing = new ArrayList<>();

  /** Reads and surveys the data. Mistakes in the params are refused before Spark starts. */
  Training prepare(Main main, DataOptions data, VerifiedOptions verified) {
    TableClassifier estimator = new TableClassifier().setClassifier(classifier());
    Preparation earlier = null;
    if (from != null) {
      TrainedPipeline initial = TrainedPipeline.load(main.hadoop(), from, "--from");
      estimator.setInitialModel(initial.pipeline());
      earlier = initial.preparation();
    }
    Table table = data.read(main, earlier);
    estimator.setIncreasingCols(names(table, increasing, "--increasing"));
    estimator.setDecreasingCols(names(table, decreasing, "--decreasing"));
    ColumnChoice choice =
        columns(data.label(), verified.column(), data.keepsInvalid(earlier)).suitedTo(estimator);
    Survey survey = Training.survey(table, earlier, choice, main::notice);
    return new Training(verified.addTo(survey, main), choice, earlier, estimator);
  }

  /** A position becomes its column's name. A name may be a struct's field, so it stays. */
  private static String[] names(Table table, List<String> references, String flag) {
    return references.stream()
        .map(each -> each.matches("\\d+") ? table.names().get(table.column(each, flag)) : each)
        .toArray(String[]::new);
  }

  private ColumnChoice columns(
      @Nullable String label, @Nullable String verified, boolean keepsInvalid) {
    Map<Role, String> roles = new EnumMap<>(Role.class);
    roles.compute(Role.WEIGHT, (role, none) -> weight);
    roles.compute(Role.VALIDATION, (role, none) -> validation);
    roles.compute(Role.VERIFIED, (role, none) -> verified);
    roles.compute(Role.TIME, (role, none) -> time);
    roles.compute(Role.GROUP, (role, none) -> group);
    for (String param : params) {
      role(param).ifPresent(role -> roles.put(role, StringUtils.substringAfter(param, "=")));
    }
    return new ColumnChoice(
        label, roles, features, drop, keep, categorical, notMissing, keepsInvalid);
  }

  /** The role whose column a param names, as weightCol does. */
  private static Optional<Role> role(String assignment) {
    return Stream.of(Role.values())
        .filter(role -> assignment.startsWith(role.param() + "="))
        .findAny();
  }

  /** The preset, with the params on top. */
  private QuadraticTwinSVC classifier() {
    QuadraticTwinSVC estimator =
        preset == null
            ? new QuadraticTwinSVC()
            : switch (preset) {
              case PAPER -> QuadraticTwinSVC.paper();
              case LSQTSVM -> QuadraticTwinSVC.lsqtsvm();
              case FRTBSVM -> QuadraticTwinSVC.frtbsvm();
            };
    params.stream()
        .filter(text -> role(text).isEmpty())
        .forEach(p -> set(estimator, "--param ", p));
    if (metric != null) {
      set(estimator, "--", "metric=" + metric);
    }
    return estimator;
  }

  private static void set(QuadraticTwinSVC estimator, String flag, String assignment) {
    String[] parts = assignment.split("=", 2);
    if (parts.length < 2) {
      throw new IllegalArgumentException("--param " + assignment + ": write NAME=VALUE");
    }
    // Columns, constraints and the initial model have flags of their own.
    List<String> names =
        Stream.of(estimator.params())
            .map(Param::name)
            .filter(n -> !n.matches(".*Col|monotoneConstraints|initialModel"))
            .toList();
    String name =
        names.stream()
            .filter(parts[0].strip()::equalsIgnoreCase)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "--param %s: the params are %s; columns have flags such as --label"
                            .formatted(parts[0], String.join(", ", names))));
    Param<Object> param = estimator.getParam(name);
    try {
      estimator.set(param, parse(param, parts[1].strip()));
    } catch (IllegalArgumentException invalid) {
      throw new IllegalArgumentException(
          "%s is not a valid value. %s: %s".formatted(flag + assignment, name, param.doc()),
          invalid);
    }
  }

  private static Object parse(Param<?> param, String text) {
    if (param instanceof DoubleParam) {
      return Double.valueOf(text);
    }
    if (param instanceof IntParam) {
      return Integer.valueOf(text);
    }
    if (param instanceof LongParam) {
      return Long.valueOf(text);
    }
    if (param instanceof DoubleArrayParam) {
      return Arrays.stream(text.replaceAll("[\\[\\]]", "").split(",", -1))
          .mapToDouble(Double::parseDouble)
          .toArray();
    }
    if (param instanceof BooleanParam) {
      if (!text.matches("(?i)true|false")) {
        throw new IllegalArgumentException("neither true nor false");
      }
      return Boolean.valueOf(text);
    }
    return text;
  }
}
