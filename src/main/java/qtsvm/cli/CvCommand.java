package qtsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import qtsvm.cli.steps.FoldPlan;
import qtsvm.cli.steps.Folds;
import qtsvm.cli.steps.Scores;
import qtsvm.cli.steps.ScoresText;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.cli.steps.Training;
import qtsvm.table.Role;
import qtsvm.table.Table;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.Survey;

@Command(
    name = "cv",
    description = {
      "Estimate the accuracy on new rows, by cross-validation.",
      "The folds are stratified, or go forward in --time, and keep each --group whole. Each learns"
          + " its own categories and settings. Held-out rows are scored against their labels as given."
    },
    footerHeading = "%nExample:%n",
    footer = "  qtsvm cv loans.csv --folds 5 --label-noise 0.1 --json")
final class CvCommand implements Runnable {
  @ParentCommand private Main main;

  @Option(names = "--folds", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int folds = 10;

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "How often to split anew. Default: ${DEFAULT-VALUE}.")
  private int repeats = 1;

  @Option(
      names = "--label-noise",
      paramLabel = "SHARE",
      description = "Give this share of the training rows another label, such as 0.1. Default: 0.")
  private double noise;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the folds and the noise. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Mixin private FitOptions fit;
  @Mixin private VerifiedOptions verified;
  @Mixin private DataOptions data;

  @Override
  public void run() {
    require(folds >= 2, "--folds " + folds + ": give 2 or more");
    require(repeats >= 1, "--repeats " + repeats + ": give 1 or more");
    require(
        noise >= 0 && noise < 1,
        "--label-noise " + noise + ": give a share from 0 to below 1, such as 0.1 for 10%");
    Training training = fit.prepare(main, data, verified);
    Survey whole = training.survey();
    Table table = whole.table();
    int checked = whole.roles().getOrDefault(Role.VERIFIED, -1);
    require(
        folds <= whole.rows(), "--folds " + folds + ": there are only " + whole.rows() + " rows");

    require(
        repeats == 1
            || whole.roles().containsKey(Role.GROUP)
            || !whole.roles().containsKey(Role.TIME),
        "--repeats " + repeats + ": there is only one way to split by --time");

    FoldPlan plan = FoldPlan.of(whole, folds, main::notice);
    List<Double> accuracies = new ArrayList<>();
    Preparation preparation = whole.preparation();
    Scores pooled = new Scores(preparation.labels());
    Session.withoutFitProgress(
        () -> {
          for (int repeat = 0; repeat < repeats; repeat++) {
            try (Folds split = new Folds(table, preparation, plan, seed + ((long) repeat << 32))) {
              for (int fold = 0; fold < plan.folds(); fold++) {
                if (split.test(fold).rows().isEmpty()) {
                  main.notice("a fold was left out: its groups have no rows in its period");
                  continue;
                }
                TrainedPipeline model = train(training, split.training(fold, noise), fold);
                Scores result =
                    Scores.of(
                        model, split.test(fold), split.label(), checked, preparation.labels());
                pooled.merge(result);
                accuracies.add(result.accuracy());
                main.progress(
                    "fold %d of %d: %s"
                        .formatted(
                            repeat * plan.folds() + fold + 1,
                            plan.folds() * repeats,
                            ScoresText.percent(result.accuracy())));
              }
            }
          }
        });
    require(pooled.rows() > 0, "no fold has rows to test on: give fewer --folds");
    print(whole.rows(), plan, pooled, accuracies.stream().mapToDouble(share -> share).toArray());
  }

  private TrainedPipeline train(Training whole, Table rows, int fold) {
    Training training;
    try {
      training = whole.on(rows);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "too few rows are left without fold " + (fold + 1) + ": " + e.getMessage(), e);
    }
    return training.fit(main.spark(), main::notice);
  }

  private void print(long rows, FoldPlan plan, Scores pooled, double[] accuracies) {
    double deviation = new StandardDeviation().evaluate(accuracies);
    if (json) {
      ObjectNode object = ScoresText.json(pooled, repeats);
      object
          .put("rows", rows)
          .put("folds", plan.folds())
          .put("split", plan.description())
          .put("repeats", repeats);
      object.put("labelNoise", noise).put("seed", seed).put("accuracyStd", deviation);
      Arrays.stream(accuracies).forEach(object.putArray("foldAccuracies")::add);
      object.remove("unknownLabels");
      main.out().println(object);
      return;
    }
    main.out()
        .printf(
            Locale.ROOT,
            "rows      %d%nfolds     %d x %d, %s, with %s of the training labels changed%n",
            rows,
            repeats,
            plan.folds(),
            plan.description(),
            ScoresText.percent(noise));
    ScoresText.printAccuracy(
        pooled,
        repeats,
        String.format(
            Locale.ROOT, " (standard deviation over the folds: %.2f points)", 100 * deviation),
        main.out());
    ScoresText.printClasses(pooled, main.out());
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
