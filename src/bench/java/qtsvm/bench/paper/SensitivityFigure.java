package qtsvm.bench.paper;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYZDataset;
import qtsvm.bench.support.Charts;
import qtsvm.bench.support.Output;
import qtsvm.train.settings.Settings.Init;

/** CL1QTSVM's five-fold accuracy over c1 and c2, from each start. */
record SensitivityFigure(Protocol protocol, Output output) {
  static final List<String> SETS =
      List.of("australian", "climate", "ionosphere", "robotnavig", "sonar", "yeast");

  private static final int SHADES = 64;

  void draw(List<Problem> problems) {
    List<JFreeChart> charts = new ArrayList<>();
    for (Init start : List.of(Init.CONSTANT, Init.ZERO)) {
      problems.forEach(problem -> map(problem, start).ifPresent(charts::add));
    }
    if (!charts.isEmpty()) {
      output.figure("sensitivity", Charts.sheet(charts, 3, 310, 220));
    }
  }

  private Optional<JFreeChart> map(Problem problem, Init start) {
    Method method = Method.CL1QTSVM;
    int stride =
        switch (protocol.effort(problem, method)) {
          case FULL, THIN -> 1;
          case SPARSE -> 2;
          case QUICK -> Effort.QUICK.stride;
        };
    List<GridPoint> points =
        method.grid(stride).stream().filter(point -> point.start() == start).toList();
    String name = start.name().toLowerCase(Locale.ROOT);
    return protocol
        .results()
        .get(
            method.id(),
            problem.set().id() + "/map-" + name,
            () ->
                points.stream().mapToDouble(at -> GridSearch.screen(problem, method, at)).toArray())
        .map(
            values -> chart(problem.set().name() + ", " + name + " start", points, stride, values));
  }

  private static JFreeChart chart(
      String title, List<GridPoint> points, int stride, double[] accuracies) {
    DefaultXYZDataset cells = new DefaultXYZDataset();
    cells.addSeries(
        title,
        new double[][] {
          points.stream().mapToDouble(GridPoint::c1Power).toArray(),
          points.stream().mapToDouble(GridPoint::c2Power).toArray(),
          accuracies
        });
    LookupPaintScale scale = scale(accuracies);
    XYBlockRenderer blocks = new XYBlockRenderer();
    blocks.setBlockWidth(stride);
    blocks.setBlockHeight(stride);
    blocks.setPaintScale(scale);
    XYPlot plot = new XYPlot(cells, powers("log c1", stride), powers("log c2", stride), blocks);
    JFreeChart chart = Charts.chart(title, plot, false);
    PaintScaleLegend legend = new PaintScaleLegend(scale, Charts.axis("accuracy, %"));
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setMargin(4, 4, 36, 8);
    legend.setStripWidth(10);
    chart.addSubtitle(legend);
    return chart;
  }

  private static NumberAxis powers(String label, int stride) {
    NumberAxis axis = Charts.axis(label);
    axis.setRange(-GridPoint.LIMIT - stride / 2.0, GridPoint.LIMIT + stride / 2.0);
    axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
    return axis;
  }

  /** From pale yellow at the worst to dark blue at the best, spending most shades near the best. */
  private static LookupPaintScale scale(double[] accuracies) {
    double low = Math.floor(Arrays.stream(accuracies).min().orElseThrow());
    double high = Math.floor(Arrays.stream(accuracies).max().orElseThrow()) + 1;
    LookupPaintScale scale = new LookupPaintScale(low, high, Color.WHITE);
    for (int shade = 0; shade < SHADES; shade++) {
      float share = (float) shade / SHADES;
      float depth = share * share;
      scale.add(
          low + (high - low) * share,
          Color.getHSBColor(0.15f + 0.48f * depth, 0.25f + 0.65f * depth, 1 - 0.55f * depth));
    }
    return scale;
  }
}
