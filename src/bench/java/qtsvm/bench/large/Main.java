package qtsvm.bench.large;

import static qtsvm.bench.support.TextTable.number;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.axis.LogarithmicAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import qtsvm.bench.support.Charts;
import qtsvm.bench.support.Cluster;
import qtsvm.bench.support.DataSet;
import qtsvm.bench.support.Output;
import qtsvm.bench.support.Peers;
import qtsvm.bench.support.Results;
import qtsvm.bench.support.RunOptions;
import qtsvm.bench.support.Split;
import qtsvm.bench.support.TextTable;

/** The command of the benchmark on large real tables. */
@Command(
    name = "src/bench/run large",
    mixinStandardHelpOptions = true,
    description = "Compares default fits to large tables with LightGBM, XGBoost and CatBoost.")
public final class Main implements Callable<Integer> {
  private static final String STUDY = "large";
  private static final String OURS = "qtsvm";
  private static final String LIGHTGBM = "lightgbm";
  private static final String XGBOOST = "xgboost";
  private static final String CATBOOST = "catboost";

  /** On the others it takes far longer than all the rest together. */
  private static final List<String> FOR_CATBOOST = List.of("census-kdd", "motor-claims");

  private static final List<String> WITH_TIMES = List.of("flights", "nba-shots", "grocery-coupons");
  private static final List<String> FOR_CURVES = List.of("flights", "sepsis");
  private static final int[] CURVE_ROWS = {10_000, 30_000, 99_000, 130_000, 300_000, Trial.ALL};

  private static final int[] LAYER_LIMITS = {10, 20, 40, 80, Trial.ALL};

  /** Keeps a nearly perfect score from ruling the mean of the ratios. */
  private static final double PERFECT = 100.1;

  private static final int EXECUTOR_MEGABYTES = 3072;

  private enum Part {
    CLEAN,
    FLIPPED,
    MATCHED,
    SPLITS,
    RETRAINING,
    CURVES,
    CLUSTER
  }

  @Mixin private RunOptions options;

  @Option(
      names = "--sets",
      paramLabel = "SET",
      split = ",",
      description = "Only these sets. Default: all.")
  private List<String> names = List.of();

  @Option(
      names = "--parts",
      paramLabel = "PART",
      split = ",",
      description = "Some of: ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Part> parts = List.of(Part.values());

  private final OurFit ours = new OurFit();
  private final Peers peers = new Peers("large.py");
  private Results results;
  private Output output;

  public static void main(String[] arguments) {
    System.exit(RunOptions.commandLine(new Main()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    List<DataSet> sets = options.sets(STUDY, names);
    output = options.output(STUDY);
    results = options.results(STUDY, List.of(OURS, LIGHTGBM, XGBOOST, CATBOOST));
    try (peers) {
      for (Part part : parts) {
        switch (part) {
          case CLEAN -> {
            scores("large-clean", sets, Split.TRUTH, List.of(OURS, LIGHTGBM, XGBOOST, CATBOOST));
            times(sets);
          }
          case FLIPPED -> scores("large-flipped", sets, Split.NOISY, List.of(OURS, LIGHTGBM));
          case MATCHED -> matched(sets);
          case RETRAINING ->
              output.table("large-retraining", Retraining.compare(sets, results, OURS));
          case SPLITS -> splits(sets);
          case CURVES -> curves(sets);
          case CLUSTER -> cluster(sets);
        }
      }
    }
    return 0;
  }

  private void scores(String name, List<DataSet> sets, String column, List<String> contenders) {
    boolean clean = column.equals(Split.TRUTH);
    List<String> header = new ArrayList<>(contenders);
    header.add("Error ratio");
    header.addAll(clean ? List.of("Suspect, %", "Of one class, %") : List.of());
    TextTable table = new TextTable("Table (training rows)", header);
    double logs = 0;
    for (DataSet set : sets) {
      Trial trial = Trial.of(set, column);
      double[] scores =
          contenders.stream().mapToDouble(each -> get(each, trial)[Trial.SCORE]).toArray();
      double[] own = get(OURS, trial);
      double ratio = (PERFECT - scores[0]) / (PERFECT - scores[1]);
      logs += Math.log(ratio);
      List<String> cells = new ArrayList<>(TextTable.bestInBold(scores, 2));
      cells.add(number(ratio, 2));
      cells.addAll(
          clean
              ? List.of(number(own[Trial.SUSPECTS], 2), number(own[Trial.SUSPECTS_OF_A_CLASS], 1))
              : List.of());
      table.add(
          String.format(Locale.ROOT, "`%s` (%,.0f)", set.name(), own[Trial.TRAINING_ROWS]), cells);
    }
    List<String> last = new ArrayList<>(Collections.nCopies(header.size(), ""));
    last.set(contenders.size(), "**" + number(Math.exp(logs / sets.size()), 2) + "**");
    table.add("Geometric mean", last);
    output.table(name, table);
  }

  private void times(List<DataSet> sets) {
    TextTable table =
        new TextTable(
            "Table",
            List.of(
                "Layers",
                "Fit, s",
                "Before the layers",
                "LightGBM",
                "XGBoost",
                "Scoring, s",
                "LightGBM",
                "XGBoost"));
    XYSeriesCollection points = new XYSeriesCollection();
    List<String> contenders = List.of(OURS, LIGHTGBM, XGBOOST);
    contenders.forEach(each -> points.addSeries(new XYSeries(each)));
    double[] totals = new double[7];
    for (DataSet set : sets) {
      List<double[]> all =
          contenders.stream().map(each -> get(each, Trial.of(set, Split.TRUTH))).toList();
      double[] row = new double[totals.length];
      for (int c = 0; c < all.size(); c++) {
        row[c == 0 ? 0 : c + 1] = all.get(c)[Trial.SECONDS];
        row[4 + c] = all.get(c)[Trial.SCORING_SECONDS];
        double ratio = (PERFECT - all.get(c)[Trial.SCORE]) / (PERFECT - all.get(1)[Trial.SCORE]);
        points.getSeries(c).add(all.get(c)[Trial.SECONDS], ratio);
      }
      row[1] = all.get(0)[Trial.SECONDS_BEFORE_LAYERS];
      Arrays.setAll(totals, i -> totals[i] + row[i]);
      table.add("`" + set.name() + "`", after(number(all.get(0)[Trial.LAYERS], 0), row));
    }
    table.add("Total", after("", totals));
    output.table("large-times", table);
    LogarithmicAxis time = new LogarithmicAxis("fit time, seconds");
    time.setLabelFont(Charts.TEXT);
    time.setStrictValuesFlag(false);
    XYPlot plot =
        Charts.lines(points, time, Charts.axis("error, against LightGBM's (lower is better)"));
    ((XYLineAndShapeRenderer) plot.getRenderer()).setDefaultLinesVisible(false);
    var chart = Charts.chart("Large real tables, one point each", plot, true);
    output.figure("accuracy-time", Charts.sheet(List.of(chart), 1, 640, 380));
  }

  /** The first of the limits on the layers at which we reach XGBoost's score. */
  private void matched(List<DataSet> sets) {
    TextTable table =
        new TextTable("Table", List.of("Layers", "Fit, s", "XGBoost", "Scoring, s", "XGBoost"));
    double[] totals = new double[4];
    for (DataSet set : sets) {
      Trial trial = Trial.of(set, Split.TRUTH);
      double[] peer = get(XGBOOST, trial);
      double[] own = get(OURS, trial.withMaxLayers(LAYER_LIMITS[0]));
      for (int i = 1; i < LAYER_LIMITS.length && own[Trial.SCORE] < peer[Trial.SCORE]; i++) {
        own = get(OURS, trial.withMaxLayers(LAYER_LIMITS[i]));
      }
      double[] row = {
        own[Trial.SECONDS],
        peer[Trial.SECONDS],
        own[Trial.SCORING_SECONDS],
        peer[Trial.SCORING_SECONDS]
      };
      Arrays.setAll(totals, i -> totals[i] + row[i]);
      table.add("`" + set.name() + "`", after(number(own[Trial.LAYERS], 0), row));
    }
    table.add("Total", after("", totals));
    output.table("large-matched", table);
  }

  private void splits(List<DataSet> sets) {
    TextTable table =
        new TextTable(
            "Table, split",
            List.of("Log loss", "LightGBM", "AUC", "LightGBM", "Own held-out loss"));
    for (DataSet set : sets) {
      for (String split : List.of("random", "time", "group")) {
        if (WITH_TIMES.contains(set.name())
            && (!split.equals("group") || set.name().equals("grocery-coupons"))) {
          Trial trial = Trial.of(set, Split.TRUTH).splitBy(split);
          double[] own = get(OURS, trial);
          double[] peer = get(LIGHTGBM, trial);
          table.add(
              "`%s`, %s".formatted(set.name(), split),
              List.of(
                  number(own[Trial.LOG_LOSS], 4),
                  number(peer[Trial.LOG_LOSS], 4),
                  number(own[Trial.SCORE], 2),
                  number(peer[Trial.SCORE], 2),
                  number(own[Trial.HELD_OUT_LOSS], 4)));
        }
      }
    }
    output.table("large-splits", table);
  }

  private void curves(List<DataSet> sets) {
    TextTable table =
        new TextTable(
            "Training rows",
            Arrays.stream(CURVE_ROWS)
                .mapToObj(
                    rows -> rows == Trial.ALL ? "All" : String.format(Locale.ROOT, "%,d", rows))
                .toList());
    for (DataSet set : sets) {
      for (String contender :
          FOR_CURVES.contains(set.name()) ? List.of(OURS, LIGHTGBM) : List.<String>of()) {
        double[] scores =
            Arrays.stream(CURVE_ROWS)
                .mapToDouble(
                    rows -> get(contender, Trial.of(set, Split.TRUTH).withRows(rows))[Trial.SCORE])
                .toArray();
        table.add("`%s`, %s".formatted(set.name(), contender), TextTable.numbers(scores, 1));
      }
    }
    output.table("large-curves", table);
  }

  private void cluster(List<DataSet> sets) {
    TextTable table = new TextTable("Table, executors", OnCluster.COLUMNS);
    for (DataSet set : sets.stream().filter(each -> FOR_CURVES.contains(each.name())).toList()) {
      for (int executors : set.name().equals("sepsis") ? List.of(2, 1) : List.of(2)) {
        results
            .get(
                OURS,
                set.name() + "-cluster-" + executors,
                () ->
                    Cluster.submit(
                            executors,
                            EXECUTOR_MEGABYTES,
                            OnCluster.class,
                            set.name(),
                            set.file().toAbsolutePath())
                        .lines()
                        .filter(line -> line.matches("[0-9.E-]+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .ifPresent(
                found ->
                    table.add(
                        "`%s`, %d".formatted(set.name(), executors),
                        IntStream.range(0, found.length)
                            .mapToObj(i -> number(found[i], i == 0 ? 2 : i == 4 ? 1 : 0))
                            .toList()));
      }
    }
    output.table("large-cluster", table);
  }

  /** NaN for what was not measured. */
  private double[] get(String contender, Trial trial) {
    double[] none = new double[Trial.FIGURES];
    Arrays.fill(none, Double.NaN);
    if (contender.equals(CATBOOST) && !FOR_CATBOOST.contains(trial.set().name())) {
      return none;
    }
    return results
        .get(
            contender,
            trial.name(),
            () ->
                contender.equals(OURS)
                    ? ours.measure(trial)
                    : peers.ask(
                        contender, trial.set().file(), trial.column(), trial.split(), trial.rows()))
        .orElse(none);
  }

  private static List<String> after(String first, double[] seconds) {
    return Stream.concat(
            Stream.of(first),
            Arrays.stream(seconds).mapToObj(each -> number(each, each < 1 ? 2 : 1)))
        .toList();
  }
}
