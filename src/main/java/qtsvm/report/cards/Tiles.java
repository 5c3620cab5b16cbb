package qtsvm.report.cards;

import qtsvm.report.draw.Classes;
import qtsvm.report.draw.Html;
import qtsvm.report.draw.Words;
import qtsvm.report.evidence.Evidence;
import qtsvm.report.evidence.Scorecard;
import qtsvm.report.evidence.Subject;

/** The headline figures, each with what to compare it to. */
public final class Tiles {
  private Tiles() {}

  public static Html of(Subject subject, Scorecard scores, Evidence evidence) {
    Classes classes = subject.classes();
    boolean binary = classes.size() == 2;
    long commonest = scores.classes().stream().mapToLong(Scorecard.Line::rows).max().orElse(0);
    long suspects = evidence.suspects.count();
    return Html.of(
        "<dl class=\"tiles\">\n%s\n</dl>",
        Html.join(
            tile(
                "Accuracy",
                Words.percent(scores.accuracy()),
                "the commonest label alone scores "
                    + Words.percent((double) commonest / scores.rows())),
            tile(
                "F1",
                Words.decimal(scores.f1()),
                "precision and recall in one, "
                    + (binary ? "for " + classes.name(1) : "averaged over labels")),
            tile(
                "ROC AUC",
                Words.decimal(scores.auc()),
                "1 ranks perfectly, 0.5 is guessing" + (binary ? "" : "; averaged over labels")),
            tile(
                "Average precision",
                Words.decimal(scores.averagePrecision()),
                "for %s; guessing scores %s"
                    .formatted(
                        classes.name(scores.sought()),
                        Words.decimal(
                            (double) scores.classes().get(scores.sought()).rows()
                                / scores.rows()))),
            tile(
                "Log loss",
                Words.decimal(scores.logLoss()),
                "lower is better; the labels' shares alone give "
                    + Words.decimal(scores.constantLogLoss())),
            tile(
                "Brier score",
                Words.decimal(evidence.brierScore()),
                "the probabilities' squared error; 0 is perfect"),
            subject.isOverconfidentOn(evidence)
                ? tile("Calibration", "Off", "the model is too sure of itself on these rows")
                : tile(
                    "Suspect labels",
                    Words.whole(suspects),
                    Words.percent((double) suspects / scores.rows())
                        + " of rows look wrongly labelled")));
  }

  private static Html tile(String name, String value, String help) {
    return Html.of("<div><dt>%s</dt><dd><b>%s</b><small>%s</small></dd></div>", name, value, help);
  }
}
