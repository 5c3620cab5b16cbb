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
import qtsvm.table.prepare.Text;

/** Shows a {@link Confusion} to a person or to a program. */
public final class ConfusionText {
  /** With more classes, the confusion matrix is wider than a terminal. */
  private static final int MOST_CLASSES_IN_MATRIX = 10;

  private ConfusionText() {}

  /** {@code repeats} says how often each row was counted. */
  public static ObjectNode json(Confusion confusion, int repeats) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("rows", confusion.rows());
    json.put("accuracy", confusion.accuracy());
    json.put("f1", confusion.f1());
    json.put("majorityShare", confusion.majorityShare());
    if (confusion.ranking().exists()) {
      json.put("auc", confusion.ranking().area());
    }
    TrueAccuracy truth = confusion.truth();
    if (truth.verified() > 0) {
      json.putObject("verified")
          .put("rows", truth.verified() / repeats)
          .put("accuracy", truth.estimate())
          .put("standardError", truth.standardError(repeats));
    }
    ArrayNode classes = json.putArray("classes");
    ArrayNode matrix = json.putArray("confusion");
    for (int k = 0; k < confusion.labels().size(); k++) {
      classes
          .addObject()
          .put("label", confusion.labels().values().get(k))
          .put("rows", confusion.labelled(k))
          .put("precision", confusion.precision(k))
          .put("recall", confusion.recall(k))
          .put("f1", confusion.f1(k));
      Arrays.stream(confusion.counts()[k]).forEach(matrix.addArray()::add);
    }
    json.put("unknownLabels", confusion.labelled(confusion.labels().size()));
    return json;
  }

  /** The accuracy, with what it takes to judge it. */
  public static void printAccuracy(
      Confusion confusion, int repeats, String remark, PrintWriter out) {
    TrueAccuracy truth = confusion.truth();
    if (truth.verified() > 0) {
      out.printf(
          Locale.ROOT,
          "accuracy  %s against the truth (standard error %.2f points, from %s)%n",
          percent(truth.estimate()),
          100 * truth.standardError(repeats),
          Text.count(truth.verified() / repeats, "verified row"));
    }
    out.println(
        (truth.verified() > 0 ? "as given  " : "accuracy  ")
            + percent(confusion.accuracy())
            + remark);
    out.println(
        "majority  "
            + percent(confusion.majorityShare())
            + " of the rows are of the largest class");
    printRanking(confusion, "", out);
  }

  /** The AUC, and the thresholds that find a class which is seldom predicted. */
  public static void printRanking(Confusion confusion, String remark, PrintWriter out) {
    if (confusion.ranking().exists()) {
      out.printf(Locale.ROOT, "auc       %.4f%s%n", confusion.ranking().area(), remark);
    }
    int classes = confusion.labels().size();
    List<String> missed =
        IntStream.range(0, classes)
            .filter(k -> 2 * confusion.predicted(k) < confusion.labelled(k))
            .mapToObj(
                k ->
                    "%s in %s of %d"
                        .formatted(
                            Text.quote(confusion.labels().values().get(k)),
                            Text.count(confusion.counts()[k][k], "row"),
                            confusion.labelled(k)))
            .toList();
    if (missed.isEmpty() || classes > MOST_CLASSES_IN_MATRIX) {
      return;
    }
    DoubleStream thresholds =
        IntStream.range(0, classes)
            .mapToDouble(k -> Math.max(1.0, confusion.labelled(k)) / confusion.rows());
    String effect = "weighs the classes equally";
    if (confusion.ranking().exists()) {
      Ranking.Cut cut = confusion.ranking().balanced();
      thresholds = DoubleStream.of(1 - cut.probability(), cut.probability());
      List<String> labels = confusion.labels().values();
      effect =
          "finds %s of %s and %s of %s here"
              .formatted(
                  percent(cut.first()),
                  Text.quote(labels.get(0)),
                  percent(cut.second()),
                  Text.quote(labels.get(1)));
    }
    out.printf(
        "rare      the model finds %s; training with --param thresholds=%s %s%n",
        Text.list(missed),
        thresholds
            .mapToObj(value -> String.format(Locale.ROOT, "%.4g", value))
            .collect(Collectors.joining(",")),
        effect);
  }

  /** The F1 and a line for each class. */
  public static void printClasses(Confusion confusion, PrintWriter out) {
    List<String> labels = confusion.labels().values().stream().map(Text::tidy).toList();
    String of = labels.size() == 2 ? "of " + Text.quote(labels.get(1)) : "the classes' mean";
    out.printf(Locale.ROOT, "f1        %.4f (%s)%n%n", confusion.f1(), of);
    boolean matrix = labels.size() <= MOST_CLASSES_IN_MATRIX;
    List<String> heading = new ArrayList<>(List.of("label", "rows", "precision", "recall", "f1"));
    if (matrix) {
      labels.forEach(label -> heading.add("as " + label));
    }
    List<List<String>> lines = new ArrayList<>(List.of(heading));
    for (int k = 0; k < labels.size(); k++) {
      List<String> line = new ArrayList<>(List.of(labels.get(k), "" + confusion.labelled(k)));
      line.add(percent(confusion.precision(k)));
      line.add(percent(confusion.recall(k)));
      line.add(String.format(Locale.ROOT, "%.4f", confusion.f1(k)));
      if (matrix) {
        Arrays.stream(confusion.counts()[k]).forEach(count -> line.add("" + count));
      }
      lines.add(line);
    }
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
