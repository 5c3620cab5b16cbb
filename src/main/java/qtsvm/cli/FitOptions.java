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
import qtsvm.spark.QuadraticTwinSVC;
import qtsvm.table.Role;
import qtsvm.table.survey.ColumnChoice;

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
      description = "Use these though they look like ids, dates or free text.")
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

  ColumnChoice columns(@Nullable String label, @Nullable String verified) {
    Map<Role, String> roles = new EnumMap<>(Role.class);
    roles.compute(Role.WEIGHT, (role, none) -> weight);
    roles.compute(Role.VALIDATION, (role, none) -> validation);
    roles.compute(Role.VERIFIED, (role, none) -> verified);
    for (String param : params) {
      role(param).ifPresent(role -> roles.put(role, StringUtils.substringAfter(param, "=")));
    }
    return new ColumnChoice(label, roles, features, drop, keep, categorical, notMissing);
  }

  /** The role whose column a param names, as weightCol does. */
  private static Optional<Role> role(String assignment) {
    return Stream.of(Role.values())
        .filter(role -> assignment.startsWith(role.param() + "="))
        .findAny();
  }

  /** The preset, with the params on top. */
  QuadraticTwinSVC estimator() {
    QuadraticTwinSVC estimator =
        preset == null
            ? new QuadraticTwinSVC()
            : switch (preset) {
              case PAPER -> QuadraticTwinSVC.paper();
              case LSQTSVM -> QuadraticTwinSVC.lsqtsvm();
              case FRTBSVM -> QuadraticTwinSVC.frtbsvm();
            };
    params.stream().filter(text -> role(text).isEmpty()).forEach(p -> set(estimator, p));
    return estimator;
  }

  private static void set(QuadraticTwinSVC estimator, String assignment) {
    String[] parts = assignment.split("=", 2);
    if (parts.length < 2) {
      throw new IllegalArgumentException("--param " + assignment + ": write NAME=VALUE");
    }
    // The commands name the columns themselves.
    List<String> names =
        Stream.of(estimator.params()).map(Param::name).filter(n -> !n.endsWith("Col")).toList();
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
          "--param %s is not a valid value. %s: %s".formatted(assignment, name, param.doc()),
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
