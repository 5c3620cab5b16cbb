package qtsvm.cli.steps;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.RowPreparer;
import qtsvm.table.prepare.Baseline;
import qtsvm.table.prepare.CategoryInput;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.Vocabulary;
import qtsvm.table.survey.Drift;

/** What stands between some rows and a model: gaps, unseen values, and the first unusable cell. */
final class Inspection implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[] missing;
  private final long[] unseen;
  private final @Nullable String[] unseenExample;
  private long rows;
  private long unlabelled;
  private long unknownLabels;
  private String unknownExample = "";
  private @Nullable String error;

  Inspection(int inputs) {
    missing = new long[inputs];
    unseen = new long[inputs];
    unseenExample = new String[inputs];
  }

  /** Inspects one partition. With a {@code label} column, only its labelled rows matter. */
  static Inspection of(Iterator<Row> rows, RowPreparer preparer, int label) {
    Inspection found = new Inspection(preparer.positions().length);
    Preparation preparation = preparer.preparation();
    while (found.error == null && rows.hasNext()) {
      Row row = rows.next();
      found.rows++;
      if (label >= 0 && preparation.isUnlabelled(row.get(label))) {
        found.unlabelled++;
        continue;
      }
      if (label >= 0 && preparation.classOf(row.get(label)) < 0 && found.unknownLabels++ == 0) {
        found.unknownExample = Text.quote(row.get(label));
      }
      found.addCells(row, preparer);
    }
    return found;
  }

  private void addCells(Row row, RowPreparer preparer) {
    try {
      preparer.features(row);
    } catch (IllegalArgumentException unusable) {
      error = unusable.getMessage();
    }
    Notation notation = preparer.preparation().notation();
    for (int i = 0; i < missing.length; i++) {
      Input input = preparer.preparation().inputs().get(i);
      Object cell = preparer.cell(row, i);
      Vocabulary known = input.vocabulary();
      if (cell == null || input.isGap(cell, notation)) {
        missing[i]++;
      } else if (known != null && known.indexOf(cell, notation) < 0 && unseen[i]++ == 0) {
        unseenExample[i] = Text.quote(cell);
      }
    }
  }

  /** Adds the next partition, and refuses it if it has an unusable cell. */
  void append(Inspection next) {
    rows += next.rows;
    if (next.error != null) {
      throw new IllegalArgumentException("data row " + rows + ": " + next.error);
    }
    unlabelled += next.unlabelled;
    unknownExample = unknownLabels == 0 ? next.unknownExample : unknownExample;
    unknownLabels += next.unknownLabels;
    for (int i = 0; i < missing.length; i++) {
      missing[i] += next.missing[i];
      unseenExample[i] = unseen[i] == 0 ? next.unseenExample[i] : unseenExample[i];
      unseen[i] += next.unseen[i];
    }
  }

  long rows() {
    return rows;
  }

  /** Refuses rows of which none has a label that the model knows. */
  void requireLabels(Preparation preparation) {
    if (unlabelled == rows) {
      throw new IllegalArgumentException(
          "no row has a label: name the label's column with --label, or use `qtsvm predict`");
    }
    if (unlabelled + unknownLabels == rows) {
      throw new IllegalArgumentException(
          "the labels, such as %s, are not the model's (%s): check --label and --model"
              .formatted(unknownExample, Text.quoteAll(preparation.labels().values())));
    }
  }

  /** Passes over what training had too, and the columns that have a note on their drift. */
  void report(Preparation preparation, List<Drift> drift, Consumer<String> notices) {
    List<String> gaps = new ArrayList<>();
    List<String> novelties = new ArrayList<>();
    Set<String> noted = drift.stream().map(Drift::column).collect(Collectors.toSet());
    long cells = 0;
    for (int i : mostFirst(missing)) {
      String name = preparation.inputs().get(i).name();
      Baseline before = preparation.baselines().get(name);
      if (!noted.contains(name) && (before == null || before.gaps() == 0)) {
        gaps.add(Text.quote(name) + " (" + missing[i] + ")");
        cells += missing[i];
      }
    }
    for (int i : mostFirst(unseen)) {
      String name = preparation.inputs().get(i).name();
      Baseline before = preparation.baselines().get(name);
      if (!noted.contains(name) && (before == null || before.novel() == 0)) {
        novelties.add(Text.quote(name) + " (" + unseen[i] + ", such as " + unseenExample[i] + ")");
      }
    }
    if (!gaps.isEmpty()) {
      notices.accept(
          "found %s%s: %s"
              .formatted(
                  Text.count(cells, "missing cell"),
                  preparation.baselines().isEmpty() ? "" : " where training had none",
                  Text.list(gaps)));
    }
    if (!novelties.isEmpty()) {
      boolean pooled = preparation.inputs().stream().anyMatch(CategoryInput.class::isInstance);
      notices.accept(
          (pooled
                  ? "categories that were rare or unseen in training are pooled: "
                  : "categories unseen in training count as the most frequent one: ")
              + Text.list(novelties));
    }
    if (unlabelled > 0) {
      notices.accept("did not score " + Text.count(unlabelled, "row") + " without a label");
    }
    if (unknownLabels > 0) {
      notices.accept(
          "a label that training never saw, such as %s, is in %s"
              .formatted(unknownExample, Text.count(unknownLabels, "row")));
    }
  }

  /** The inputs whose count is not 0, the greatest first. */
  private static List<Integer> mostFirst(long[] counts) {
    return IntStream.range(0, counts.length)
        .filter(i -> counts[i] > 0)
        .boxed()
        .sorted(Comparator.comparingLong(i -> -counts[i]))
        .toList();
  }
}
