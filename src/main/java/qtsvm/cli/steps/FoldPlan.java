package qtsvm.cli.steps;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Role;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.survey.Survey;
import scala.Tuple2;

/**
 * What every split of a cross-validation must respect: the order of time, and the rows that belong
 * together.
 *
 * @param time null if the rows have no order
 * @param starts the first time of each fold's test period, ascending
 * @param grouping null if each row stands alone
 */
public record FoldPlan(
    int folds, @Nullable Cell time, List<Double> starts, @Nullable Grouping grouping)
    implements Serializable {

  /** The key that a row shares with the rest of its group, or none if it stands alone. */
  interface Grouping extends Serializable {
    Optional<Long> key(Row row);
  }

  record Cell(Role role, int column, Preparation preparation) implements Serializable {
    static @Nullable Cell of(Survey survey, Role role) {
      Integer column = survey.roles().get(role);
      return column == null ? null : new Cell(role, column, survey.preparation().withoutInputs());
    }

    Object in(Row row) {
      return Objects.requireNonNull(role.value(row.get(column), preparation));
    }
  }

  /** Goes by the survey's time and group. With neither, it keeps the copies of a row together. */
  public static FoldPlan of(Survey survey, int folds, Consumer<String> notices) {
    Preparation preparation = survey.preparation().withoutInputs();
    int label = survey.label();
    JavaRDD<Row> rows =
        survey.table().rows().filter(row -> preparation.classOf(row.get(label)) >= 0);
    Cell time = Cell.of(survey, Role.TIME);
    Cell group = Cell.of(survey, Role.GROUP);
    List<Double> starts = time == null ? List.of() : starts(rows, time, survey.rows(), folds);
    if (time != null && starts.size() < folds) {
      notices.accept(
          "the later half of the rows has too few different times for %d folds, so there %s"
              .formatted(folds, starts.size() == 1 ? "is 1" : "are " + starts.size()));
    }
    int count = time == null ? folds : starts.size();
    if (group == null) {
      return new FoldPlan(
          count, time, starts, time == null ? Copies.find(survey, rows, folds, notices) : null);
    }
    Grouping byCell = row -> Optional.of(hash(group.in(row).toString().getBytes(UTF_8)));
    long groups = rows.map(row -> byCell.key(row).orElseThrow()).distinct().count();
    if (count < 2 || groups < count) {
      throw new IllegalArgumentException(
          count < 2
              ? "--time: whole groups need two later periods to test on; give a finer time"
              : "--folds %d: --group makes only %s".formatted(folds, Text.count(groups, "group")));
    }
    return new FoldPlan(count, time, starts, byCell);
  }

  /** The test periods share the later half of the rows. Rows of one time share a period. */
  private static List<Double> starts(JavaRDD<Row> rows, Cell time, long count, int folds) {
    Set<Long> ranks =
        IntStream.range(0, folds)
            .mapToObj(fold -> count * (folds + fold) / (2L * folds))
            .collect(Collectors.toSet());
    List<Double> times =
        rows.map(row -> (Double) time.in(row))
            .sortBy(value -> value, true, rows.getNumPartitions())
            .zipWithIndex()
            .filter(row -> row._2() == 0 || row._2() == count - 1 || ranks.contains(row._2()))
            .map(Tuple2::_1)
            .collect();
    // The first time leaves nothing to train on, and the last starts a period only if too few
    // others do.
    List<Double> later = times.stream().distinct().skip(1).limit(folds).toList();
    if (later.isEmpty()) {
      throw new IllegalArgumentException(
          "--time: every row has the same time, so none is later than another");
    }
    return later;
  }

  static long hash(byte[] bytes) {
    return MurmurHash3.hash128x64(bytes)[0];
  }

  /** How the rows are split, for the user. */
  public String description() {
    String whole = isGrouped() ? "whole groups" : "stratified";
    return isTimed() ? "forward in time" + (isGrouped() ? ", " + whole : "") : whole;
  }

  boolean isTimed() {
    return time != null;
  }

  boolean isGrouped() {
    return grouping != null;
  }

  Optional<Long> group(Row row) {
    return Objects.requireNonNull(grouping).key(row);
  }

  /** 0 for the rows before the first test period. */
  long period(Row row) {
    double when = (Double) Objects.requireNonNull(time).in(row);
    return starts.stream().filter(start -> start <= when).count();
  }
}
