package qtsvm.report.cards;

import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import qtsvm.report.draw.Classes;
import qtsvm.report.draw.Html;
import qtsvm.report.draw.Words;
import qtsvm.table.prepare.Text;
import qtsvm.verified.Verification;

/** What the verified rows say: accuracy against the truth, and which class is taken for which. */
public record MistakesCard(Classes classes, Verification found) {
  /** With more classes, the commonest mistakes are listed in place of the table. */
  private static final int MOST_IN_TABLE = 8;

  private static final int MISTAKES_SHOWN = 10;

  /** The standard errors on each side of a 95% interval. */
  private static final double SPREAD = 1.96;

  public Html toHtml() {
    return Html.card(
        "mistakes",
        "Which class is mistaken for which",
        Html.of(
            "Estimated from %s: %s of the given labels are wrong. %s Accuracy against the truth is"
                + " about %s, and likely between %s and %s.",
            Text.count(found.rows(), "verified row"),
            Words.percent(found.wrongLabelShare()),
            found.relabelled()
                ? "The fit corrected all rows for these mistakes."
                : "They show no clear pattern, so only the verified rows were corrected.",
            Words.percent(found.accuracy()),
            Words.percent(Math.max(0, found.accuracy() - SPREAD * found.accuracyError())),
            Words.percent(Math.min(1, found.accuracy() + SPREAD * found.accuracyError()))),
        classes.size() <= MOST_IN_TABLE ? table() : commonest());
  }

  private Html table() {
    Stream<String> headings =
        Stream.concat(Stream.of("True class"), all().mapToObj(k -> "Labelled " + classes.name(k)));
    return Html.table(headings, all().mapToObj(this::row));
  }

  private Html row(int truth) {
    Stream<Object> chances = all().mapToObj(label -> Words.percent(found.chance(truth, label)));
    return Html.cells(Stream.concat(Stream.of(classes.tag(truth)), chances).toArray());
  }

  private Html commonest() {
    record Pair(int truth, int label) {}
    double[][] shares = found.confusion();
    Stream<Html> rows =
        all()
            .boxed()
            .flatMap(truth -> all().mapToObj(label -> new Pair(truth, label)))
            .filter(pair -> pair.truth() != pair.label())
            .sorted(Comparator.comparingDouble(pair -> -shares[pair.truth()][pair.label()]))
            .limit(MISTAKES_SHOWN)
            .map(
                pair ->
                    Html.cells(
                        classes.tag(pair.truth()),
                        classes.tag(pair.label()),
                        Words.percent(found.chance(pair.truth(), pair.label()))));
    return Html.table(Stream.of("True class", "Labelled", "Share of the class"), rows);
  }

  private IntStream all() {
    return IntStream.range(0, classes.size());
  }
}
