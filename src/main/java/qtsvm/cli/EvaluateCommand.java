package qtsvm.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import qtsvm.cli.steps.Encoded;
import qtsvm.cli.steps.Scores;
import qtsvm.cli.steps.ScoresText;
import qtsvm.cli.steps.TrainedPipeline;

@Command(
    name = "evaluate",
    description = {
      "Score a model on labelled rows.",
      "Prints the accuracy, the F1, the AUC, and each class's precision, recall and confusions."
    },
    footerHeading = "%nExample:%n",
    footer = "  qtsvm evaluate held-out.csv --model loans.model --json")
final class EvaluateCommand implements Runnable {
  @ParentCommand private Main main;
  @Mixin private ModelOption model;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Mixin private VerifiedOptions verified;
  @Mixin private DataOptions data;

  @Override
  public void run() {
    TrainedPipeline saved = model.load(main);
    Encoded rows = verified.addTo(data.encode(main, saved, true), main);
    Scores scores = Scores.of(saved.classifier(), rows);
    if (json) {
      main.out().println(ScoresText.json(scores, 1));
      return;
    }
    main.out().println("rows      " + scores.rows());
    ScoresText.printAccuracy(scores, 1, "", main.out());
    ScoresText.printClasses(scores, main.out());
  }
}
