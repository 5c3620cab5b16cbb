package qtsvm.report.cards;

import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import qtsvm.report.draw.Classes;
import qtsvm.report.draw.Html;
import qtsvm.report.draw.Words;
import qtsvm.report.evidence.Scorecard;
import qtsvm.table.prepare.Text;

/** The confusion matrix, and each class's precision and recall. */
public record ConfusionCard(Classes classes, Scorecard scores) {
  /** With more classes, the matrix takes the page's whole width. */
  private static final int MOST_IN_HALF_WIDTH = 8;

  private static final int MISTAKES_SHOWN = 10;

  public Html toHtml() {
    Html unknown =
        scores.unknownLabels() == 0
            ? Html.NOTHING
            : Html.of(
                " Counted as wrong, and in no chart: %s with a label that the model does not know.",
                Text.count(scores.unknownLabels(), "row"));
    Stream<String> headings = Stream.of("Label", "Rows", "Precision", "Recall", "F1");
    return Html.card(
        "confusion",
        "Right and wrong answers",
        Html.of(
            "Recall is the share of a label's rows that the model finds. Precision is how often it"
                + " is right when it gives that label.%s",
            unknown),
        Html.join(
            classes.fewEnoughToList() ? matrix() : commonestMistakes(),
            Html.table(headings, all().mapToObj(this::figures))));
  }

  private Html figures(int label) {
    Scorecard.Line line = scores.classes().get(label);
    boolean predicted = all().anyMatch(truth -> count(truth, label) > 0);
    return Html.cells(
        classes.tag(label),
        Words.whole(line.rows()),
        Words.percent(predicted ? line.precision() : Double.NaN),
        Words.percent(line.rows() > 0 ? line.recall() : Double.NaN),
        Words.decimal(predicted || line.rows() > 0 ? line.f1() : Double.NaN));
  }

  private Html matrix() {
    return Html.of(
        "<div class=\"scroll\"><table class=\"matrix %s\"><caption>labelled ↓ predicted →</caption>"
            + "<thead><tr><td></td>%s</tr></thead>\n<tbody>%s</tbody></table></div>",
        classes.size() == 2 ? "two" : classes.size() > MOST_IN_HALF_WIDTH ? "many" : "few",
        Html.join(all().mapToObj(label -> Html.of("<th>%s</th>", classes.name(label)))),
        Html.join(all().mapToObj(this::matrixRow)));
  }

  private Html matrixRow(int label) {
    Html cells = Html.join(all().mapToObj(predicted -> cell(label, predicted)));
    return Html.of("<tr><th>%s</th>%s</tr>", classes.name(label), cells);
  }

  /** Blue if right and red if wrong, and the deeper the larger its share of the label's rows. */
  private Html cell(int label, int predicted) {
    long count = count(label, predicted);
    if (count == 0) {
      return Html.of("<td class=\"zero\">0</td>");
    }
    double depth = 0.08 + 0.42 * count / scores.classes().get(label).rows();
    return Html.of(
        "<td style=\"background:rgba(%s,%.2f)\">%s</td>",
        label == predicted ? "0,114,178" : "213,60,40", depth, Words.whole(count));
  }

  private Html commonestMistakes() {
    record Mistake(int label, int predicted, long rows) {}
    Stream<Html> rows =
        all()
            .boxed()
            .flatMap(label -> all().mapToObj(as -> new Mistake(label, as, count(label, as))))
            .filter(mistake -> mistake.label() != mistake.predicted() && mistake.rows() > 0)
            .sorted(Comparator.comparingLong(Mistake::rows).reversed())
            .limit(MISTAKES_SHOWN)
            .map(m -> Html.cells(classes.tag(m.label()), classes.tag(m.predicted()), m.rows()));
    return Html.table(Stream.of("Commonest mistakes: label", "Predicted", "Rows"), rows);
  }

  private long count(int label, int predicted) {
    return scores.classes().get(label).predictedAs()[predicted];
  }

  private IntStream all() {
    return IntStream.range(0, classes.size());
  }
}
