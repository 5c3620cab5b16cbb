package qtsvm.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import qtsvm.cli.steps.Confusion;
import qtsvm.cli.steps.ConfusionText;
import qtsvm.cli.steps.StratifiedSplit;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.spark.QuadraticTwinSVC;
import qtsvm.table.Role;
import qtsvm.table.Table;
import qtsvm.table.prepare.CategoryInput;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.ColumnChoice;
import qtsvm.table.survey.Survey;

@Command(
    name = "cv",
    description = {
      "Estimate the accuracy on new rows, by stratified cross-validation.",
      "Each fold learns its own categories and settings. Held-out rows are always"
          + " scored against their labels as given."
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
    QuadraticTwinSVC estimator = fit.estimator();
    ColumnChoice choice = fit.columns(data.label(), verified.column());
    Survey whole = verified.addTo(Survey.of(data.read(main), choice, main::notice), main);
    Table table = whole.table();
    int checked = whole.roles().getOrDefault(Role.VERIFIED, -1);
    require(
        folds <= whole.rows(), "--folds " + folds + ": there are only " + whole.rows() + " rows");

    List<Confusion> results = new ArrayList<>();
    Preparation preparation = whole.preparation();
    ColumnChoice roles = sameRoles(whole, choice);
    Session.withoutFitProgress(
        () -> {
          for (int repeat = 0; repeat < repeats; repeat++) {
            try (StratifiedSplit split =
                new StratifiedSplit(table, preparation, folds, seed + ((long) repeat << 32))) {
              for (int fold = 0; fold < folds; fold++) {
                TrainedPipeline model = train(split.training(fold, noise), roles, estimator, fold);
                Confusion result =
                    Confusion.of(
                        model, split.test(fold), split.label(), checked, preparation.labels());
                results.add(result);
                main.progress(
                    "fold %d of %d: %s"
                        .formatted(
                            results.size(),
                            folds * repeats,
                            ConfusionText.percent(result.accuracy())));
              }
            }
          }
        });
    print(whole.rows(), results);
  }

  /** Every fold takes the same columns in the same way, lest it meet a word among its numbers. */
  private static ColumnChoice sameRoles(Survey survey, ColumnChoice choice) {
    Preparation whole = survey.preparation();
    Map<Role, String> roles = new EnumMap<>(Role.class);
    survey.roles().forEach((role, column) -> roles.put(role, survey.table().names().get(column)));
    List<Input> inputs = whole.inputs();
    return new ColumnChoice(
        whole.labelColumn(),
        roles,
        inputs.stream().map(Input::name).toList(),
        List.of(),
        List.of(),
        inputs.stream().filter(CategoryInput.class::isInstance).map(Input::name).toList(),
        Stream.concat(choice.notMissing().stream(), whole.labels().values().stream()).toList());
  }

  private TrainedPipeline train(
      Table rows, ColumnChoice roles, QuadraticTwinSVC estimator, int fold) {
    Survey survey;
    try {
      survey = Survey.of(rows, roles, alreadyGiven -> {});
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "too few rows are left without fold " + (fold + 1) + ": " + e.getMessage(), e);
    }
    return TrainedPipeline.fit(main.spark(), survey, estimator);
  }

  private void print(long rows, List<Confusion> results) {
    Confusion pooled = results.stream().reduce(Confusion::plus).orElseThrow();
    double[] accuracies = results.stream().mapToDouble(Confusion::accuracy).toArray();
    double deviation = new StandardDeviation().evaluate(accuracies);
    if (json) {
      ObjectNode object = ConfusionText.json(pooled, repeats);
      object.put("rows", rows).put("folds", folds).put("repeats", repeats);
      object.put("labelNoise", noise).put("seed", seed).put("accuracyStd", deviation);
      Arrays.stream(accuracies).forEach(object.putArray("foldAccuracies")::add);
      object.remove("unknownLabels");
      main.out().println(object);
      return;
    }
    main.out()
        .printf(
            Locale.ROOT,
            "rows      %d%nfolds     %d x %d, with %s of the training labels changed%n",
            rows,
            repeats,
            folds,
            ConfusionText.percent(noise));
    ConfusionText.printAccuracy(
        pooled,
        repeats,
        String.format(
            Locale.ROOT, " (standard deviation over the folds: %.2f points)", 100 * deviation),
        main.out());
    ConfusionText.printClasses(pooled, main.out());
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
