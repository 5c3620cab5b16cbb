package qtsvm.report.cards;

import java.util.stream.Stream;
import qtsvm.report.draw.Classes;
import qtsvm.report.draw.Html;
import qtsvm.report.draw.Words;
import qtsvm.report.evidence.Scorecard;

/** Precision and recall by threshold. Nothing, if the rows have only one label. */
public final class ThresholdCard {
  private ThresholdCard() {}

  public static Html of(Classes classes, Scorecard scores) {
    if (scores.thresholds().isEmpty()) {
      return Html.NOTHING;
    }
    Stream<Html> rows =
        scores.thresholds().stream()
            .map(
                at ->
                    Html.cells(
                        Words.number(at.probability()),
                        Words.whole(at.rows()),
                        Words.percent(at.precision()),
                        Words.percent(at.recall())));
    return Html.card(
        "thresholds",
        "Precision and recall by threshold",
        Html.of(
            "Flag each row whose probability of %s reaches the threshold. Precision is the share of"
                + " flagged rows that have the label, and recall the share of its rows that are"
                + " flagged.",
            classes.tag(scores.sought())),
        Html.table(Stream.of("Threshold", "Rows flagged", "Precision", "Recall"), rows));
  }
}
