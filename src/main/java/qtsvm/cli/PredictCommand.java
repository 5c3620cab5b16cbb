package qtsvm.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import qtsvm.cli.steps.Destination;
import qtsvm.cli.steps.Encoded;
import qtsvm.cli.steps.ResultFile;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.spark.QuadraticTwinSVCModel;
import qtsvm.table.Limits;
import qtsvm.table.io.TableWriter;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.VectorInput;

@Command(
    name = "predict",
    description = {
      "Add a prediction and each class's probability to every row.",
      "Columns are matched by name, and no label is needed. The rows keep their order and their"
          + " columns. The output is CSV, unless its name ends in .tsv, .jsonl or .parquet. A slash at the end asks for a folder of parts."
    },
    footerHeading = "%nExample:%n",
    footer = "  qtsvm predict new.csv --model loans.model --output scored.csv --explain")
final class PredictCommand implements Runnable {
  private static final String DISTANCES = "distances";
  private static final String CONTRIBUTIONS = "contributions";

  @ParentCommand private Main main;
  @Mixin private ModelOption model;
  @Mixin private OutputOptions output;

  @Option(
      names = "--explain",
      description = "Add the distance to each class's surface, and each column's contribution.")
  private boolean explain;

  @Mixin private DataOptions data;

  @Override
  public void run() {
    TableWriter writer = TableWriter.forName(output.path());
    Destination file = output.rows(main, data.paths());
    TrainedPipeline saved = model.load(main.spark());
    Encoded rows = data.encode(main, saved, false);
    Preparation preparation = saved.preparation();

    ResultFile result = new ResultFile(rows, writer, main::notice);
    List<Object> labels = result.addLabels("prediction");
    List<String> classes = preparation.labels().values();
    classes.forEach(label -> result.add("probability_" + label, DataTypes.DoubleType));
    QuadraticTwinSVCModel classifier = saved.classifier();
    if (explain) {
      classifier.setDistancesCol(DISTANCES).setContributionsCol(CONTRIBUTIONS);
      classes.forEach(label -> result.add("distance_" + label, DataTypes.DoubleType));
      for (Input input : preparation.inputs()) {
        List<String> names = isItemised(input) ? input.featureNames() : List.of(input.name());
        if (input.width() > Limits.COLUMNS) {
          main.notice(
              Text.quote(input.name())
                  + " is too wide for a column for each element, so its contributions are summed; Spark's contributionsCol has them all");
        }
        names.forEach(name -> result.add("contribution_" + name, DataTypes.DoubleType));
      }
      result.add("baseline", DataTypes.DoubleType);
    }
    boolean explained = explain;
    result.write(
        classifier.transform(rows.withCells()).javaRDD(),
        row -> outputs(row, labels, explained ? preparation : null),
        file);
    main.out().printf("wrote %s to %s%n", Text.count(rows.rows(), "row"), file);
  }

  private static boolean isItemised(Input input) {
    return input instanceof VectorInput && input.width() <= Limits.COLUMNS;
  }

  private static List<@Nullable Object> outputs(
      Row row, List<Object> labels, @Nullable Preparation explained) {
    List<@Nullable Object> values = new ArrayList<>();
    values.add(labels.get(row.<Double>getAs(Encoded.PREDICTION).intValue()));
    Arrays.stream(row.<Vector>getAs("probability").toArray()).forEach(values::add);
    if (explained != null) {
      Arrays.stream(row.<Vector>getAs(DISTANCES).toArray()).forEach(values::add);
      SparseVector shares = row.<Vector>getAs(CONTRIBUTIONS).toSparse();
      int start = 0;
      for (Input input : explained.inputs()) {
        int from = start;
        int to = start + input.width();
        if (isItemised(input)) {
          IntStream.range(from, to).forEach(feature -> values.add(shares.apply(feature)));
        } else {
          values.add(
              Arrays.stream(shares.values(), stored(shares, from), stored(shares, to)).sum());
        }
        start = to;
      }
      values.add(shares.apply(start));
    }
    return values;
  }

  /** How many non-zeros come before an index. */
  private static int stored(SparseVector vector, int index) {
    int at = Arrays.binarySearch(vector.indices(), index);
    return at < 0 ? -at - 1 : at;
  }
}
