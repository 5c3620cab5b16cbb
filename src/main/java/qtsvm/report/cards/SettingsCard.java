package qtsvm.report.cards;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import qtsvm.report.draw.Html;
import qtsvm.report.draw.Words;
import qtsvm.report.evidence.Subject;
import qtsvm.spark.QuadraticTwinSVCSummary;
import qtsvm.table.prepare.Text;

/** The chosen settings in plain words, and how the fit went. */
public final class SettingsCard {
  private SettingsCard() {}

  public static Html of(Subject subject) {
    QuadraticTwinSVCSummary fit = subject.summary();
    List<Html> rows = new ArrayList<>();
    rows.add(
        setting(
            "maxLayers",
            Words.whole(fit.layers()) + " kept",
            "small trees with a quadric in each leaf"));
    if (subject.fittedSurfaces()) {
      rows.add(setting("loss", fit.loss(), meaning(fit.loss())));
      rows.add(setting("surface", fit.surface(), meaning(fit.surface())));
      rows.add(setting("decisionRule", fit.decisionRule(), meaning(fit.decisionRule())));
      rows.add(setting("c1", Words.number(fit.c1()), "the penalty on large coefficients"));
      rows.add(setting("c2", Words.number(fit.c2()), "the weight of the other labels' rows"));
      rows.add(
          setting(
              "quadraticScale", Words.number(fit.quadraticScale()), "less is a flatter surface"));
      rows.add(setting("init", fit.init(), "where training started"));
      rows.add(setting("solver", fit.solver(), "which rows steered each step"));
    }
    if (subject.thresholds().length > 0) {
      String thresholds =
          Arrays.stream(subject.thresholds())
              .mapToObj(Words::number)
              .collect(Collectors.joining(", "));
      rows.add(setting("thresholds", Words.shortened(thresholds), "a lower one favours its label"));
    }
    return Html.card(
        "settings",
        "Settings",
        Html.of("%s", account(subject)),
        Html.table(Stream.of("Param", "Value", "Meaning"), rows.stream()));
  }

  private static String account(Subject subject) {
    QuadraticTwinSVCSummary fit = subject.summary();
    List<String> sentences = new ArrayList<>(List.of(fit.description()));
    // The description may have said the same.
    fit.warnings().stream()
        .filter(said -> !fit.description().contains(said))
        .forEach(sentences::add);
    if (subject.fittedSurfaces()) {
      sentences.addAll(List.of(search(fit), outcome(fit)));
    }
    return String.join(" ", sentences).strip();
  }

  private static String search(QuadraticTwinSVCSummary fit) {
    return fit.trials().size() < 2
        ? "The settings were given or are defaults."
        : "Cross-validation chose the settings from %s candidates.".formatted(fit.trials().size());
  }

  private static String outcome(QuadraticTwinSVCSummary fit) {
    return "Training the surfaces on %s %s after %s. It capped the pull of %s, and set %s aside for wild values.%s"
        .formatted(
            Text.count(fit.rows(), "row"),
            fit.converged() ? "converged" : "reached maxIter",
            Text.count(fit.steps(), "step"),
            Text.count(fit.cappedRows(), "row"),
            Words.whole(fit.wildRows()),
            fit.missingCells() == 0
                ? ""
                : " It met " + Text.count(fit.missingCells(), "missing cell") + ".");
  }

  private static Html setting(String name, String value, String meaning) {
    return Html.cells(Html.of("<code>%s</code>", name), value, meaning);
  }

  private static String meaning(String choice) {
    return switch (choice) {
      case "cappedL1" -> "far-off rows lose their pull";
      case "cappedHinge" -> "rows far on the wrong side lose their pull";
      case "squared" -> "least squares: every row pulls";
      case "quadratic" -> "all squares and products of features";
      case "diagonal" -> "squares of features, but no products";
      case "linear" -> "flat surfaces";
      case "distance" -> "scores by the distances to the surfaces";
      case "value" -> "scores by the surfaces' values";
      case "margin" -> "scores by the side of the boundary";
      default -> "";
    };
  }
}
