package qtsvm.report.cards;

import java.util.stream.Stream;
import qtsvm.report.draw.Classes;
import qtsvm.report.draw.Html;
import qtsvm.report.draw.Words;
import qtsvm.report.evidence.Evidence;
import qtsvm.report.evidence.Subject;
import qtsvm.report.evidence.Suspects;

/** The most suspect labels, with enough of each row to find it. */
public final class SuspectCard {
  private static final String TITLE = "Labels worth a second look";

  private SuspectCard() {}

  public static Html of(Subject subject, Evidence evidence) {
    Suspects suspects = evidence.suspects;
    if (subject.isOverconfidentOn(evidence)) {
      Html reason =
          Html.of(
              "The model's calibration is off on these rows: it errs more often than its"
                  + " probabilities allow, so it cannot tell a wrong label from its own mistake."
                  + " Either the rows differ from those it was trained on, or they were labelled"
                  + " another way. Train on rows like these, and then run <code>qtsvm audit</code>.");
      return Html.card("suspects", "These labels cannot be judged", reason, Html.NOTHING);
    }
    if (suspects.count() == 0) {
      Html none = Html.of("The model finds no label more likely wrong than right.");
      return Html.card("suspects", TITLE, none, Html.NOTHING);
    }
    Classes classes = subject.classes();
    Stream<String> headings =
        Stream.concat(
            Stream.of("Row", "Label", "Model suggests", "Suspicion"),
            subject.shownColumns().stream().map(Words::shortened));
    Stream<Html> rows =
        suspects.worst().stream()
            .map(
                suspect ->
                    Html.join(
                        Html.cells(
                            suspect.row(),
                            classes.tag(suspect.label()),
                            classes.tag(suspect.suggested()),
                            Words.percent(suspect.suspicion())),
                        Html.cells(suspect.cells().toArray())));
    return Html.card(
        "suspects",
        TITLE,
        Html.of(
            "The worst %s of %s. %s Rows count from 1, without the header. <code>qtsvm audit</code>"
                + " writes every one to a file.",
            suspects.worst().size(),
            Words.whole(suspects.count()),
            subject.calibrated()
                ? "Suspicion is the model's probability that the label is wrong; the row may also"
                    + " be just unusual."
                : "This model is not calibrated, so suspicion only ranks rows."),
        Html.table(headings, rows));
  }
}
