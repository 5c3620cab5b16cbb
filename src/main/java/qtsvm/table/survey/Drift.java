package qtsvm.table.survey;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.RowPreparer;
import qtsvm.table.Table;
import qtsvm.table.prepare.Baseline;
import qtsvm.table.prepare.DurationInput;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.TimeInput;
import qtsvm.table.prepare.time.TimePart;
import qtsvm.table.prepare.time.TimeReader;

/**
 * A column whose new rows are unlike its training rows. A change counts if it is both large and too
 * unlikely to be chance, so a few rows raise no alarm and nor does a slight shift in very many.
 *
 * @param score the share of the rows that the change concerns, from 0 to 1
 * @param message what has changed, beginning with the column's name
 */
public record Drift(String column, double score, String message) {
  /** Chance gives a larger log-likelihood ratio about once in 100,000 columns. */
  private static final double EVIDENCE = 12;

  /** The least change in a share that is reported: of gaps, of unseen categories, and of bins. */
  private static final double LEAST_CHANGE = 0.1;

  private static final double LEAST_SHIFT = 0.15;
  private static final double LEAST_OUTSIDE = 0.01;

  /** A value this many widths of training's range outside it is no chance, even in one row. */
  private static final double FAR = 10;

  /** New rows have new times, so a time is outside training's range only by more than ten years. */
  private static final double DECADE = 3_653 * TimeReader.DAY;

  /** The columns that have moved, worst first, from one pass. A model before format 3 has none. */
  public static List<Drift> of(Table table, Preparation trained) {
    if (trained.baselines().isEmpty() || table.rows().getNumPartitions() == 0) {
      return List.of();
    }
    Notation notation = table.notation();
    List<String> marks = new ArrayList<>(trained.notation().missing());
    marks.addAll(notation.missing());
    RowPreparer preparer =
        RowPreparer.of(trained.withNotation(new Notation(notation.decimalMark(), marks)), table);
    Seen[] seen =
        table
            .rows()
            .mapPartitions(rows -> List.<Seen[]>of(count(rows, preparer)).iterator())
            .treeReduce(
                (some, more) -> {
                  Arrays.setAll(some, i -> some[i].merge(more[i]));
                  return some;
                });
    List<Drift> moved = new ArrayList<>();
    for (int i = 0; i < seen.length; i++) {
      Input input = trained.inputs().get(i);
      compare(input, baseline(trained, input), seen[i]).ifPresent(moved::add);
    }
    moved.sort(Comparator.comparingDouble(Drift::score).reversed());
    return moved;
  }

  private static Baseline baseline(Preparation preparation, Input input) {
    Baseline baseline = preparation.baselines().get(input.name());
    if (baseline == null) {
      throw new IllegalArgumentException(
          "the model is damaged, since it remembers nothing of column %s: save it again"
              .formatted(Text.quote(input.name())));
    }
    return baseline;
  }

  private static Seen[] count(Iterator<Row> rows, RowPreparer preparer) {
    Preparation preparation = preparer.preparation();
    List<Input> inputs = preparation.inputs();
    Baseline[] before = inputs.stream().map(i -> baseline(preparation, i)).toArray(Baseline[]::new);
    Seen[] seen = Arrays.stream(before).map(Seen::new).toArray(Seen[]::new);
    while (rows.hasNext()) {
      Row row = rows.next();
      for (int i = 0; i < seen.length; i++) {
        seen[i].add(preparer.cell(row, i), inputs.get(i), before[i], preparation.notation());
      }
    }
    return seen;
  }

  /** The first change that holds explains the others. The score is that of the largest. */
  private static Optional<Drift> compare(Input input, Baseline before, Seen now) {
    List<Drift> changes = new ArrayList<>();
    String name = input.name();
    double rows = (double) now.rows;
    long values = Arrays.stream(now.bins).sum();
    if (now.unreadable > 0) {
      changes.add(
          drift(
              name,
              now.unreadable / rows,
              "cannot be read in %s, such as %s",
              Text.count(now.unreadable, "row"),
              Text.quote(now.example)));
    }
    if (now.unitless > 0) {
      changes.add(
          drift(
              name,
              now.unitless / rows,
              "holds durations, so the numbers without a unit in %s are read as seconds",
              Text.count(now.unitless, "row")));
    }
    double beyond = Math.max(before.low() - now.min, now.max - before.high());
    boolean time = input instanceof TimeInput;
    boolean surprising =
        beyond > FAR * (before.high() - before.low())
            || hasRisen(now.outside, values, 2.0 / (before.rows() + 1), before.rows(), 0);
    if (now.outside > 0
        && now.outside >= LEAST_OUTSIDE * values
        && (time || (input.isQuantity() && surprising))) {
      DoubleFunction<String> text =
          time
              ? seconds -> TimePart.DATE.describe((long) TimePart.DATE.of(seconds))
              : Drift::number;
      changes.add(
          drift(
              name,
              now.outside / rows,
              "is outside training's range of %s to %s in %s of the rows, as far as %s: check its %s and its marks for a gap",
              text.apply(before.low()),
              text.apply(before.high()),
              percent(now.outside / rows),
              text.apply(before.low() - now.min == beyond ? now.min : now.max),
              time ? "years" : "unit"));
    }
    if (hasRisen(now.gaps, now.rows, before.gaps(), before.rows(), LEAST_CHANGE)
        || hasRisen(now.rows - now.gaps, now.rows, 1 - before.gaps(), before.rows(), LEAST_CHANGE)
        || (now.gaps == now.rows
            && hasRisen(now.gaps, now.rows, before.gaps(), before.rows(), 0))) {
      changes.add(
          drift(
              name,
              now.gaps == now.rows ? 1 : Math.abs(now.gaps / rows - before.gaps()),
              "is empty in %s, against %s in training",
              now.gaps == now.rows ? "every row" : percent(now.gaps / rows) + " of the rows",
              percent(before.gaps())));
    }
    if (hasRisen(now.unseen, values, before.novel(), before.rows(), LEAST_CHANGE)) {
      changes.add(
          drift(
              name,
              now.unseen / rows,
              "has categories that were rare or unseen in training in %s of the rows, such as %s",
              percent(now.unseen / rows),
              Text.quote(now.example)));
    }
    double shift = shift(now.bins, before);
    if (shift >= LEAST_SHIFT) {
      changes.add(
          drift(
              name,
              shift * values / rows,
              "has shifted: %s of its values would have to change to match training's",
              percent(shift)));
    }
    double score = changes.stream().mapToDouble(Drift::score).max().orElse(0);
    return changes.stream().findFirst().map(first -> new Drift(name, score, first.message));
  }

  /** Whether a count is above a share of training's rows, by more than chance and {@code least}. */
  private static boolean hasRisen(long count, long of, double share, long trained, double least) {
    return count > (share + least) * of
        && evidence(new long[] {count, of - count}, List.of(share, 1 - share), trained) > EVIDENCE;
  }

  /** The total variation distance between the bins' shares, or 0 if it may be chance. */
  private static double shift(long[] bins, Baseline before) {
    double values = (double) Arrays.stream(bins).sum();
    double distance = 0;
    for (int bin = 0; bin < bins.length; bin++) {
      distance += Math.abs(bins[bin] / values - before.shares().get(bin)) / 2;
    }
    return evidence(bins, before.shares(), before.sampled()) > EVIDENCE + bins.length
        ? distance
        : 0;
  }

  /** The log-likelihood ratio of two samples having each their own shares, against one for both. */
  private static double evidence(long[] counts, List<Double> shares, long trained) {
    double rows = (double) Arrays.stream(counts).sum();
    double ratio = 0;
    for (int bin = 0; bin < counts.length; bin++) {
      double before = shares.get(bin) * trained;
      double pooled = (counts[bin] + before) / (rows + trained);
      ratio += counts[bin] > 0 ? counts[bin] * Math.log(counts[bin] / rows / pooled) : 0;
      ratio += before > 0 ? before * Math.log(shares.get(bin) / pooled) : 0;
    }
    return ratio;
  }

  private static Drift drift(String column, double score, String change, String... details) {
    String what = String.format(Locale.ROOT, change, (Object[]) details);
    return new Drift(column, score, "column " + Text.quote(column) + " " + what);
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  private static String number(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(4)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 12 ? rounded.toPlainString() : rounded.toString();
  }

  /** What a pass counts of one column. */
  private static final class Seen implements Serializable {
    private static final long serialVersionUID = 1;

    final long[] bins;
    long rows;
    long gaps;
    long unreadable;
    long unseen;
    long outside;
    long unitless;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;

    /** A cell that is unreadable or, of categories, unseen. */
    String example = "";

    Seen(Baseline before) {
      bins = new long[before.shares().size()];
    }

    void add(@Nullable Object cell, Input input, Baseline before, Notation notation) {
      rows++;
      if (cell == null || input.isGap(cell, notation)) {
        gaps++;
        return;
      }
      double value = input.measure(cell, notation);
      if (Double.isNaN(value)) {
        example = unreadable++ == 0 ? cell.toString() : example;
        return;
      }
      boolean isCategory = input.vocabulary() != null;
      bins[Baseline.bin(before.edges(), value, isCategory)]++;
      if (isCategory && value == input.categoryCount(0) - 1 && unseen++ == 0) {
        example = cell.toString();
      }
      double margin = input instanceof TimeInput ? DECADE : 0;
      outside += value < before.low() - margin || value > before.high() + margin ? 1 : 0;
      unitless += input instanceof DurationInput && Math.abs(notation.number(cell)) > 0 ? 1 : 0;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }

    Seen merge(Seen other) {
      Arrays.setAll(bins, bin -> bins[bin] + other.bins[bin]);
      rows += other.rows;
      gaps += other.gaps;
      unreadable += other.unreadable;
      unseen += other.unseen;
      outside += other.outside;
      unitless += other.unitless;
      min = Math.min(min, other.min);
      max = Math.max(max, other.max);
      example = TimeCounts.least(example, other.example);
      return this;
    }
  }
}
