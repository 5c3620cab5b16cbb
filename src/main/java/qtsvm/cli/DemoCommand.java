package qtsvm.cli;

import static org.apache.spark.sql.functions.col;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import qtsvm.cli.steps.Destination;
import qtsvm.cli.steps.Encoded;
import qtsvm.cli.steps.ReportWriter;
import qtsvm.cli.steps.Scores;
import qtsvm.cli.steps.ScoresText;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.spark.TableClassifier;
import qtsvm.table.Table;
import qtsvm.table.prepare.Notation;
import qtsvm.table.survey.ColumnChoice;
import qtsvm.table.survey.Survey;

@Command(
    name = "demo",
    description = {
      "Train on a generated example with wrong labels, and write a report of the result.",
      "The two classes lie along parabolas that cross, which no straight line separates."
    },
    footerHeading = "%nExample:%n",
    footer = "  qtsvm demo")
final class DemoCommand implements Runnable {
  private static final int ROWS = 1_000;
  private static final int LABEL = 2;

  /** Every fifth training row gets the wrong label. */
  private static final int WRONG_EVERY = 5;

  private static final StructType SCHEMA =
      new StructType()
          .add("x", DataTypes.DoubleType)
          .add("y", DataTypes.DoubleType)
          .add("label", DataTypes.StringType);

  @ParentCommand private Main main;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Where to write the report. Default: qtsvm-demo.html, numbered if it exists.")
  private @Nullable String output;

  @Option(names = "--overwrite", description = "Replace the file if it exists.")
  private boolean overwrite;

  @Override
  public void run() {
    Destination report =
        Destination.file(main.hadoop(), output == null ? newName() : output, overwrite, List::of);
    Random random = new Random(1);
    Table training = parabolas(random, true);
    Table test = parabolas(random, false);
    Survey survey = Survey.of(training, ColumnChoice.NONE, main::notice);
    TrainedPipeline model = TrainedPipeline.fit(main.spark(), survey, new TableClassifier());
    Scores scores = Scores.of(model, test, LABEL, -1, model.preparation().labels());
    Encoded rows =
        Encoded.checked(main.access(), training, model.preparation(), LABEL, true, main::notice);
    List<Row> suspects =
        model
            .classifier()
            .audit(rows.labelled())
            .filter(col("suspect"))
            .select(Encoded.ROW)
            .collectAsList();
    long found = suspects.stream().filter(row -> row.getLong(0) % WRONG_EVERY == 0).count();

    main.out()
        .printf(
            "data      %d rows along two crossing parabolas, %d of them with the wrong label%n%s%n"
                + "accuracy  %s on %d new rows%n"
                + "audit     %d labels are suspect, and %d of those are really wrong%n",
            ROWS,
            ROWS / WRONG_EVERY,
            model.classifier().summary(),
            ScoresText.percent(scores.accuracy()),
            scores.rows(),
            suspects.size(),
            found);
    ReportWriter.write("the demo's training rows", model, rows, report);
    main.out().println("report    " + report);
    main.out().println();
    main.out().println("Next: qtsvm train YOUR.csv --model DIR");
  }

  /** The demo must run again, and in a read-only folder, without a flag. */
  private String newName() {
    Path folder =
        Path.of(Files.isWritable(Path.of(".")) ? "" : System.getProperty("java.io.tmpdir"));
    Path file = folder.resolve("qtsvm-demo.html");
    for (int number = 2; !overwrite && Files.exists(file); number++) {
      file = folder.resolve("qtsvm-demo-" + number + ".html");
    }
    return "file://" + file.toAbsolutePath();
  }

  private Table parabolas(Random random, boolean wrongLabels) {
    List<Row> rows = new ArrayList<>();
    for (int row = 1; row <= ROWS; row++) {
      boolean valley = random.nextBoolean();
      double x = 4 * random.nextDouble() - 2;
      double y = (valley ? 1 : -1) * (x * x - 1.5) + 0.15 * random.nextGaussian();
      boolean wrong = wrongLabels && row % WRONG_EVERY == 0;
      rows.add(RowFactory.create(x, y, valley != wrong ? "valley" : "hill"));
    }
    return new Table(
        SCHEMA, main.access().context().parallelize(rows, 1), Notation.PLAIN, Table.Hints.NONE);
  }
}
