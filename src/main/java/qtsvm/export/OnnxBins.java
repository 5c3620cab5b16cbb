package qtsvm.export;

import static qtsvm.export.OnnxSchema.attribute;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import qtsvm.model.layers.Binning;

/** The layers' {@link Binning}s as ONNX operators. Bins are integers of [rows, columns]. */
record OnnxBins(OnnxGraph graph, List<Binning> columns) {
  /** The tables here give each column this many places. */
  private static final int BINS = Binning.MAX_BINS;

  /** The bin of each column, from features of [rows, features]. */
  String of(String features) {
    List<String> parts = new ArrayList<>();
    List<Integer> order = new ArrayList<>();
    List<Binning.Numeric> numeric = take(Binning.Numeric.class, order);
    if (!numeric.isEmpty()) {
      String x = graph.columns(features, each(numeric, Binning.Numeric::feature));
      parts.add(search(x, numeric.stream().map(Binning.Numeric::cuts).toList()));
    }
    List<Binning.Nominal> nominal = take(Binning.Nominal.class, order);
    if (!nominal.isEmpty()) {
      parts.add(lookUp(graph.columns(features, each(nominal, Binning.Nominal::feature)), nominal));
    }
    for (Binning.Pair pair : take(Binning.Pair.class, order)) {
      parts.add(lookUp(features, pair));
    }
    List<Integer> direct = List.copyOf(order);
    List<Binning.Axis> axes = take(Binning.Axis.class, order);
    if (!axes.isEmpty()) {
      String x = project(values(join(parts), direct), direct, axes);
      parts.add(search(x, axes.stream().map(Binning.Axis::cuts).toList()));
    }
    return graph.columns(
        join(parts), IntStream.range(0, order.size()).map(order::indexOf).toArray());
  }

  /** What the bins of all the columns stand for. */
  String values(String bins) {
    return values(bins, IntStream.range(0, columns.size()).boxed().toList());
  }

  private String values(String bins, List<Integer> which) {
    String table = table(which.stream().map(j -> columns.get(j).values()).toList(), 0);
    return graph.apply("Gather", table, graph.apply("Add", bins, starts(which.size())));
  }

  /** The number of cuts below x, by bisection. NaN has the bin after all others. */
  private String search(String x, List<double[]> cuts) {
    String table = table(cuts, Double.POSITIVE_INFINITY);
    String starts = starts(cuts.size());
    String at = starts;
    for (int step = BINS / 2; step > 0; step /= 2) {
      String cut = graph.apply("Gather", table, graph.apply("Add", at, graph.integers(step - 1)));
      at =
          graph.apply(
              "Where",
              graph.apply("Less", cut, x),
              graph.apply("Add", at, graph.integers(step)),
              at);
    }
    String last = graph.integers(cuts.stream().mapToLong(each -> each.length + 1).toArray());
    return graph.apply("Where", graph.apply("IsNaN", x), last, graph.apply("Sub", at, starts));
  }

  private String lookUp(String cells, List<Binning.Nominal> nominal) {
    var lookup = new OnnxCategories(each(nominal, column -> column.bins().length));
    int[] table =
        nominal.stream()
            .flatMapToInt(
                c -> IntStream.concat(Arrays.stream(c.bins()), IntStream.of(c.values().length - 1)))
            .toArray();
    return graph.toIntegers(
        graph.apply("Gather", graph.indices(table, table.length), lookup.slots(graph, cells)));
  }

  /** As {@link Binning.Pair#bin}. The slot after the last is for what is no category. */
  private String lookUp(String features, Binning.Pair pair) {
    int[] sizes = pair.categories();
    String first =
        new OnnxCategories(new int[] {sizes[0]})
            .slots(graph, graph.columns(features, new int[] {pair.feature()}));
    String second =
        new OnnxCategories(new int[] {sizes[1]})
            .slots(graph, graph.columns(features, new int[] {pair.second()}));
    String known =
        graph.apply(
            "And",
            graph.apply("Less", first, graph.integers(sizes[0])),
            graph.apply("Less", second, graph.integers(sizes[1])));
    String both = graph.apply("Add", graph.apply("Mul", first, graph.integers(sizes[1])), second);
    String slots = graph.integers(pair.bins().length);
    int[] table = new int[pair.bins().length + 1];
    Arrays.setAll(
        table, i -> i < pair.bins().length ? pair.bins()[i] & 0xFF : pair.values().length - 1);
    return graph.toIntegers(
        graph.apply(
            "Gather",
            graph.indices(table, table.length),
            graph.apply("Where", known, graph.apply("Mod", both, slots), slots)));
  }

  private String project(String values, List<Integer> direct, List<Binning.Axis> axes) {
    double[] matrix =
        direct.stream()
            .flatMapToDouble(
                j ->
                    axes.stream()
                        .map(Binning.Axis::weights)
                        .mapToDouble(w -> j < w.length ? w[j] : 0))
            .toArray();
    return graph.apply("MatMul", values, graph.numbers(matrix, direct.size(), axes.size()));
  }

  /** The columns of one kind. Their places are appended to {@code order}. */
  private <B extends Binning> List<B> take(Class<B> kind, List<Integer> order) {
    IntStream.range(0, columns.size())
        .filter(j -> kind.isInstance(columns.get(j)))
        .forEach(order::add);
    return columns.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private String table(List<double[]> rows, double padding) {
    double[] table = new double[BINS * rows.size()];
    Arrays.fill(table, padding);
    for (int j = 0; j < rows.size(); j++) {
      System.arraycopy(rows.get(j), 0, table, BINS * j, rows.get(j).length);
    }
    return graph.vector(table);
  }

  private String starts(int count) {
    return graph.integers(IntStream.range(0, count).mapToLong(j -> (long) BINS * j).toArray());
  }

  private String join(List<String> parts) {
    return graph.apply("Concat", List.copyOf(parts), attribute("axis", 1));
  }

  private static <B> int[] each(List<B> columns, ToIntFunction<B> number) {
    return columns.stream().mapToInt(number).toArray();
  }
}
