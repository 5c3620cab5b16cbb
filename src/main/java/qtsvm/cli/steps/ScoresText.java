package qtsvm.cli.steps;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import qtsvm.report.evidence.Scorecard.Threshold;
import qtsvm.table.prepare.Text;

/** Shows {@link Scores} to a person or to a program. */
public final class ScoresText {
  /** With more classes, the confusion matrix is wider than a terminal. */
  private static final int MOST_CLASSES_IN_MATRIX = 10;

  private ScoresText() {}

  /** {@code repeats} says how often each row was counted. */
  public static ObjectNode json(Scores scores, int repeats) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("rows", scores.rows());
    json.put("accuracy", scores.accuracy());
    json.put("f1", scores.f1());
    json.put("majorityShare", scores.majorityShare());
    json.put("logLoss", scores.logLoss());
    scores.overClasses(Ranking::area).ifPresent(area -> json.put("auc", area));
    scores
        .overClasses(Ranking::averagePrecision)
        .ifPresent(precision -> json.put("averagePrecision", precision));
    TrueAccuracy truth = scores.truth();
    if (truth.verified() > 0) {
      json.putObject("verified")
          .put("rows", truth.verified() / repeats)
          .put("accuracy", truth.estimate())
          .put("standardError", truth.standardError(repeats));
    }
    ArrayNode classes = json.putArray("classes");
    ArrayNode matrix = json.putArray("confusion");
    for (int k = 0; k < scores.labels().size(); k++) {
      ObjectNode line =
          classes
              .addObject()
              .put("label", scores.labels().values().get(k))
              .put("rows", scores.labelled(k))
              .put("precision", scores.precision(k))
              .put("recall", scores.recall(k))
              .put("f1", scores.f1(k));
      Ranking ranking = scores.ranking(k);
      if (ranking.exists()) {
        line.put("auc", ranking.area()).put("averagePrecision", ranking.averagePrecision());
        ArrayNode thresholds = line.putArray("thresholds");
        for (Threshold at : ranking.thresholds()) {
          thresholds
              .addObject()
              .put("threshold", at.probability())
              .put("rows", at.rows())
              .put("precision", at.precision())
              .put("recall", at.recall());
        }
      }
      Arrays.stream(scores.counts()[k]).forEach(matrix.addArray()::add);
    }
    json.put("unknownLabels", scores.labelled(scores.labels().size()));
    return json;
  }

  /** The accuracy, with what it takes to judge it. */
  public static void printAccuracy(Scores scores, int repeats, String remark, PrintWriter out) {
    TrueAccuracy truth = scores.truth();
    if (truth.verified() > 0) {
      out.printf(
          Locale.ROOT,
          "accuracy  %s against the truth (standard error %.2f points, from %s)%n",
          percent(truth.estimate()),
          100 * truth.standardError(repeats),
          Text.count(truth.verified() / repeats, "verified row"));
    }
    out.println(
        (truth.verified() > 0 ? "as given  " : "accuracy  ") + percent(scores.accuracy()) + remark);
    out.println(
        "majority  " + percent(scores.majorityShare()) + " of the rows are of the largest class");
    out.printf(
        Locale.ROOT,
        "log loss  %.4f (the classes' shares alone give %.4f)%n",
        scores.logLoss(),
        scores.constantLogLoss());
    printRanking(scores, "", out);
  }

  /** The AUC, and the thresholds that find a class which is seldom predicted. */
  public static void printRanking(Scores scores, String remark, PrintWriter out) {
    int classes = scores.labels().size();
    String mean = classes == 2 ? "" : " (the classes' mean)";
    scores
        .overClasses(Ranking::area)
        .ifPresent(area -> out.printf(Locale.ROOT, "auc       %.4f%s%s%n", area, mean, remark));
    List<String> missed =
        IntStream.range(0, classes)
            .filter(k -> 2 * scores.predicted(k) < scores.labelled(k))
            .mapToObj(
                k ->
                    "%s in %s of %d"
                        .formatted(
                            Text.quote(scores.labels().values().get(k)),
                            Text.count(scores.counts()[k][k], "row"),
                            scores.labelled(k)))
            .toList();
    if (missed.isEmpty() || classes > MOST_CLASSES_IN_MATRIX) {
      return;
    }
    DoubleStream thresholds =
        IntStream.range(0, classes)
            .mapToDouble(k -> Math.max(1.0, (double) scores.labelled(k)) / scores.rows());
    String effect = "weighs the classes equally";
    if (classes == 2 && scores.ranking(1).exists()) {
      Ranking.Cut cut = scores.ranking(1).balanced();
      thresholds = DoubleStream.of(1 - cut.probability(), cut.probability());
      List<String> labels = scores.labels().values();
      effect =
          "finds %s of %s and %s of %s here"
              .formatted(
                  percent(cut.others()),
                  Text.quote(labels.get(0)),
                  percent(cut.own()),
                  Text.quote(labels.get(1)));
    }
    out.printf(
        "rare      the model finds %s; training with --param thresholds=%s %s, and --metric chooses them on held-out rows%n",
        Text.list(missed),
        thresholds
            .mapToObj(value -> String.format(Locale.ROOT, "%.4g", value))
            .collect(Collectors.joining(",")),
        effect);
  }

  /** The F1, a line for each class, and what each threshold would find of one class. */
  public static void printClasses(Scores scores, PrintWriter out) {
    List<String> labels = scores.labels().values().stream().map(Text::tidy).toList();
    String of = labels.size() == 2 ? "of " + Text.quote(labels.get(1)) : "the classes' mean";
    out.printf(Locale.ROOT, "f1        %.4f (%s)%n%n", scores.f1(), of);
    boolean matrix = labels.size() <= MOST_CLASSES_IN_MATRIX;
    List<String> heading =
        new ArrayList<>(List.of("label", "rows", "precision", "recall", "f1", "average precision"));
    if (matrix) {
      labels.forEach(label -> heading.add("as " + label));
    }
    List<List<String>> lines = new ArrayList<>(List.of(heading));
    for (int k = 0; k < labels.size(); k++) {
      List<String> line = new ArrayList<>(List.of(labels.get(k), "" + scores.labelled(k)));
      line.add(percent(scores.precision(k)));
      line.add(percent(scores.recall(k)));
      line.add(String.format(Locale.ROOT, "%.4f", scores.f1(k)));
      Ranking ranking = scores.ranking(k);
      line.add(
          ranking.exists() ? String.format(Locale.ROOT, "%.4f", ranking.averagePrecision()) : "-");
      if (matrix) {
        Arrays.stream(scores.counts()[k]).forEach(count -> line.add("" + count));
      }
      lines.add(line);
    }
    printTable(lines, out);
    printThresholds(scores, out);
  }

  private static void printThresholds(Scores scores, PrintWriter out) {
    int sought = scores.classToFind();
    if (!scores.ranking(sought).exists()) {
      return;
    }
    String heading = "threshold for " + Text.quote(scores.labels().values().get(sought));
    List<List<String>> lines = new ArrayList<>();
    lines.add(List.of(heading, "rows", "precision", "recall"));
    for (Threshold at : scores.ranking(sought).thresholds()) {
      lines.add(
          List.of(
              "" + at.probability(),
              "" + at.rows(),
              percent(at.precision()),
              percent(at.recall())));
    }
    out.println();
    printTable(lines, out);
  }

  public static String percent(double share) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * share);
  }

  /** Aligns the first column left and the others right. */
  public static void printTable(List<List<String>> lines, PrintWriter out) {
    int[] widths = new int[lines.get(0).size()];
    Arrays.setAll(widths, i -> lines.stream().mapToInt(l -> l.get(i).length()).max().orElse(1));
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - line.get(i).length());
        text.append(i == 0 ? line.get(i) + padding : "  " + padding + line.get(i));
      }
      out.println(text);
    }
  }
}
