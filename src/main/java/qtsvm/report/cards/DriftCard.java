package qtsvm.report.cards;

import java.util.List;
import qtsvm.report.draw.Html;

/** The columns that have moved since training. Nothing, if none has. */
public final class DriftCard {
  private DriftCard() {}

  public static Html of(List<String> drift) {
    if (drift.isEmpty()) {
      return Html.NOTHING;
    }
    return Html.card(
        "drift",
        "Columns that differ from training",
        Html.of("The worst is first. Check how each is written before you trust the scores."),
        Html.of(
            "<ol>%s</ol>", Html.join(drift.stream().map(line -> Html.of("<li>%s</li>", line)))));
  }
}
