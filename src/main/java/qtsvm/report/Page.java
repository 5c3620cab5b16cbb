package qtsvm.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import qtsvm.report.cards.ConfusionCard;
import qtsvm.report.cards.CurveCards;
import qtsvm.report.cards.DistanceCard;
import qtsvm.report.cards.DriftCard;
import qtsvm.report.cards.MistakesCard;
import qtsvm.report.cards.SettingsCard;
import qtsvm.report.cards.StrengthCards;
import qtsvm.report.cards.SurfaceCard;
import qtsvm.report.cards.SuspectCard;
import qtsvm.report.cards.ThresholdCard;
import qtsvm.report.cards.Tiles;
import qtsvm.report.draw.Html;
import qtsvm.report.draw.Words;
import qtsvm.report.evidence.Evidence;
import qtsvm.report.evidence.Observation;
import qtsvm.report.evidence.Roc;
import qtsvm.report.evidence.Scorecard;
import qtsvm.report.evidence.Subject;
import qtsvm.table.prepare.Text;
import qtsvm.verified.Verification;

/** The report: one HTML page with no script, which loads nothing. */
public final class Page {
  /** More dots hide each other, and slow the browser. */
  private static final int DOTS = 1_500;

  /** The most rows that are explained feature by feature. */
  private static final int EXPLAINED = 2_000;

  private static final String TEMPLATE =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>qtsvm report: %s</title>
      <style>
      %s</style>
      </head>
      <body>
      <header>%s</header>
      %s
      <main>
      %s
      </main>
      <footer>%s The model is a quadratic surface twin support vector machine, after Qi Si and
      Zhixia Yang, “Robust kernel-free quadratic surface twin support vector machine with capped
      L1-norm distance metric”.</footer>
      </body>
      </html>
      """;

  private Page() {}

  /** The page. The same model and rows always give the same text. */
  public static String render(Subject subject, Scorecard scores, Evidence evidence) {
    if (evidence.rows() == 0) {
      throw new IllegalArgumentException(
          "no row has one of the model's labels, %s: name the label's column with --label"
              .formatted(Text.quoteAll(subject.classes().labels())));
    }
    List<Observation> dots = evidence.sample.draw(DOTS);
    List<Observation> explained = evidence.sample.draw(EXPLAINED);
    List<Roc> curves = evidence.curves();
    Verification verified = subject.summary().verification();
    Html cards =
        Html.join(
            DriftCard.of(subject.drift()),
            subject.hasSurfaces() ? SurfaceCard.of(subject, dots) : Html.NOTHING,
            new ConfusionCard(subject.classes(), scores).toHtml(),
            verified == null
                ? Html.NOTHING
                : new MistakesCard(subject.classes(), verified).toHtml(),
            subject.hasSurfaces() ? DistanceCard.of(subject, dots) : Html.NOTHING,
            CurveCards.roc(subject.classes(), scores, curves),
            ThresholdCard.of(subject.classes(), scores),
            CurveCards.calibration(subject, evidence.reliability),
            StrengthCards.features(subject, explained),
            subject.hasSurfaces() ? StrengthCards.interactions(subject, explained) : Html.NOTHING,
            CurveCards.layers(subject.summary().heldOutLoss(), subject.summary().layers()),
            subject.fittedSurfaces()
                ? CurveCards.objective(subject.summary().objectiveHistory())
                : Html.NOTHING,
            SettingsCard.of(subject),
            SuspectCard.of(subject, evidence));
    Html sampling =
        dots.size() == evidence.rows()
            ? Html.NOTHING
            : Html.of(
                "Of the %s, the ROC curve uses %s, the strengths %s, and the dots %s. Every other"
                    + " figure counts them all.",
                Text.count(evidence.rows(), "row"),
                Words.whole(evidence.sample.rows().size()),
                Words.whole(explained.size()),
                Words.whole(dots.size()));
    return Html.of(
            TEMPLATE,
            subject.data(),
            styleSheet(),
            header(subject, scores),
            Tiles.of(subject, scores, evidence),
            cards,
            sampling)
        .markup();
  }

  private static Html header(Subject subject, Scorecard scores) {
    // The search saw neither the layers nor the truth.
    var trials = subject.summary().trials();
    String heldOut =
        trials.isEmpty()
                || subject.summary().layers() > 0
                || subject.summary().verification() != null
            ? ""
            : " In training, its accuracy on held-out rows was %s."
                .formatted(Words.percent(trials.get(0).accuracy()));
    return Html.of(
        """
        <p class="brand">qtsvm report</p>
        <h1>Predicting <bdi>%s</bdi> in <bdi>%s</bdi></h1>
        <p>%s, %s, %s. Scores are against the labels as given, so wrong labels lower them, and rows
        that the model was trained on flatter it.%s</p>""",
        Words.shortened(subject.preparation().labelColumn()),
        subject.data(),
        Text.count(scores.rows(), "row"),
        Text.count(subject.classifier().features(), "feature"),
        Text.count(subject.classes().size(), "label"),
        heldOut);
  }

  private static Html styleSheet() {
    try (InputStream css = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
      return new Html(new String(css.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
