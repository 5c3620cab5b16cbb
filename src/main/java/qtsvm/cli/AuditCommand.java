package qtsvm.cli;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import qtsvm.cli.steps.Destination;
import qtsvm.cli.steps.Encoded;
import qtsvm.cli.steps.ResultFile;
import qtsvm.cli.steps.ReviewSheet;
import qtsvm.cli.steps.ScoresText;
import qtsvm.cli.steps.TrainedPipeline;
import qtsvm.table.Role;
import qtsvm.table.io.TableWriter;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;

@Command(
    name = "audit",
    description = {
      "Find the rows whose label is probably wrong.",
      "Adds suspicion (the probability that the label is wrong), suspect and suggestedLabel to"
          + " every row, and prints the most suspect. The output is CSV, unless its name ends in"
          + " .tsv, .jsonl or .parquet."
    },
    footerHeading = "%nExample:%n",
    footer = "  qtsvm audit loans.csv --model loans.model --output audited.csv")
final class AuditCommand implements Runnable {
  private static final String SUSPICION = "suspicion";
  private static final String SUSPECT = "suspect";
  private static final String SUGGESTED = "suggestedLabel";
  private static final int SHOWN = 10;

  @ParentCommand private Main main;
  @Mixin private ModelOption model;
  @Mixin private OutputOptions output;

  @Option(
      names = "--review",
      paramLabel = "N",
      description =
          "Write only the N rows most worth checking, as a sheet for `qtsvm train --reviewed`.")
  private @Nullable Integer review;

  @Mixin private VerifiedOptions verified;
  @Mixin private DataOptions data;

  @Override
  public void run() {
    if (review != null && review < 1) {
      throw new IllegalArgumentException("--review " + review + ": give 1 or more");
    }
    TableWriter writer = TableWriter.forName(output.path());
    Destination file =
        output.rows(
            main, Stream.concat(data.paths().stream(), verified.sheets().stream()).toList());
    TrainedPipeline saved = model.load(main);
    Encoded rows = verified.addTo(data.encode(main, saved, true), main);
    saved.classifier().set(saved.classifier().verifiedLabelCol(), Role.VERIFIED.field().name());
    ResultFile result = new ResultFile(rows, writer, main::notice);
    if (review == null) {
      writeAll(saved, rows, result, file);
    } else {
      writeSheet(saved.classifier().review(rows.labelled(), review), result, file);
    }
  }

  /** The model's opinion is left off the sheet, lest it sway whoever checks the rows. */
  private void writeSheet(Dataset<Row> picked, ResultFile result, Destination file) {
    result.add(ReviewSheet.KEY, DataTypes.StringType);
    result.add(ReviewSheet.ANSWER, DataTypes.StringType);
    List<Row> sheet = picked.select(Encoded.ROW, Encoded.CELLS).collectAsList();
    result.write(
        main.access().context().parallelize(sheet, 1),
        row -> Arrays.asList(ReviewSheet.key(row.getLong(0), row.getStruct(1)), ""),
        file);
    main.out()
        .printf(
            "wrote %s to %s%nWrite each row's true label under %s, also where the given one is right. Then train again, with --reviewed %s%n",
            Text.count(sheet.size(), "row"), file, ReviewSheet.ANSWER, file);
  }

  private void writeAll(TrainedPipeline saved, Encoded rows, ResultFile result, Destination file) {
    result.add(SUSPICION, DataTypes.DoubleType);
    result.add(SUSPECT, DataTypes.BooleanType);
    List<Object> labels = result.addLabels(SUGGESTED);

    Preparation preparation = rows.preparer().preparation().withoutInputs();
    int label = rows.label();
    JavaRDD<Row> audited = audit(saved, rows).javaRDD().persist(StorageLevel.MEMORY_AND_DISK());
    try {
      result.write(
          audited,
          row ->
              preparation.isUnlabelled(cell(row, label))
                  ? Arrays.asList(null, null, null)
                  : Arrays.asList(
                      row.getAs(SUSPICION), row.getAs(SUSPECT), labels.get(suggested(row))),
          file);
      JavaRDD<Row> suspects =
          audited.filter(
              row -> row.<Boolean>getAs(SUSPECT) && !preparation.isUnlabelled(cell(row, label)));
      main.out()
          .printf(
              "wrote %s to %s, with %s%n",
              Text.count(rows.rows(), "row"), file, Text.count(suspects.count(), "suspect label"));
      print(suspects.top(SHOWN, new BySuspicion()), label, saved);
    } finally {
      audited.unpersist(false);
    }
  }

  /** The model takes only its own classes. Any other label is wrong for certain. */
  private static Dataset<Row> audit(TrainedPipeline saved, Encoded rows) {
    Column known = col("known");
    Dataset<Row> input =
        rows.withCells()
            .withColumn("known", col(Encoded.LABEL).isNotNull())
            .withColumn(Encoded.LABEL, coalesce(col(Encoded.LABEL), lit(0.0)));
    return saved
        .classifier()
        .audit(input)
        .select(
            col(Encoded.ROW),
            col(Encoded.CELLS),
            when(known, col(SUSPICION)).otherwise(1.0).as(SUSPICION),
            when(known, col(SUSPECT)).otherwise(true).as(SUSPECT),
            col(SUGGESTED));
  }

  private void print(List<Row> suspects, int label, TrainedPipeline saved) {
    if (suspects.isEmpty()) {
      return;
    }
    List<List<String>> lines = new ArrayList<>();
    lines.add(List.of("data row", "label", "suggested", SUSPICION));
    for (Row row : suspects) {
      lines.add(
          List.of(
              row.<Long>getAs(Encoded.ROW).toString(),
              Text.tidy(cell(row, label).toString()),
              Text.tidy(saved.preparation().labels().values().get(suggested(row))),
              String.format(Locale.ROOT, "%.4f", row.<Double>getAs(SUSPICION))));
    }
    main.out().println();
    ScoresText.printTable(lines, main.out());
  }

  private static Object cell(Row row, int column) {
    return row.<Row>getAs(Encoded.CELLS).get(column);
  }

  private static int suggested(Row row) {
    return row.<Double>getAs(SUGGESTED).intValue();
  }

  /** Of two equally suspect rows, the earlier is the greater. */
  private static final class BySuspicion implements Comparator<Row>, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public int compare(Row left, Row right) {
      int order = Double.compare(left.getAs(SUSPICION), right.getAs(SUSPICION));
      return order != 0 ? order : Long.compare(right.getAs(Encoded.ROW), left.getAs(Encoded.ROW));
    }
  }
}
