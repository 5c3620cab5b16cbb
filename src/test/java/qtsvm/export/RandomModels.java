package qtsvm.export;

import static qtsvm.model.Encoding.MISSING;
import static qtsvm.model.Encoding.VALUE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import qtsvm.model.Axes;
import qtsvm.model.DecisionRule;
import qtsvm.model.Encoding;
import qtsvm.model.Surface;
import qtsvm.model.SurfaceKind;
import qtsvm.model.TwinModel;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.model.layers.Layers;

/**
 * Models of every shape that the format allows, which no one fit would give. Features 1 and 4 are
 * categories.
 */
public record RandomModels(Random random) {
  public static final int FEATURES = 6;

  /** Rows with gaps, wild values, values on the cuts, and categories that are none. */
  public double[][] rows(int count) {
    double[] odd = {Double.NaN, -1, 0.5, 1e9, -1e9, 0, 300};
    double[][] rows = new double[count][FEATURES];
    for (double[] row : rows) {
      Arrays.setAll(
          row, i -> i % 3 == 1 ? random.nextInt(9) : Math.rint(64 * random.nextGaussian()) / 64);
      row[random.nextInt(FEATURES)] = odd[random.nextInt(odd.length)];
    }
    return rows;
  }

  /** What the surfaces read. */
  public enum Reads {
    ALL,
    SOME,
    NONE,
    BLENDS
  }

  /** Clamped values, marks of missing cells and categories. Feature 3 is not used. */
  public TwinModel twin(int classes, Reads reads, SurfaceKind kind, DecisionRule rule) {
    int[] columns = {0, 0, 1, 1, 1, 2, 4, 4, 4, 5};
    int[] codes = {VALUE, MISSING, 0, 2, 7, VALUE, MISSING, 1, 3, VALUE};
    int size = codes.length;
    Encoding encoding =
        new Encoding(
            FEATURES,
            columns,
            codes,
            Arrays.stream(codes)
                .mapToDouble(code -> code == VALUE ? random.nextGaussian() : 0)
                .toArray(),
            random.doubles(size, 0.5, 2).toArray(),
            random.doubles(size, -2, -1).toArray(),
            random.doubles(size, 1, 2).toArray());
    int[] inputs = {0, 1, 3, 5, 8};
    Axes axes =
        switch (reads) {
          case ALL -> null;
          case SOME -> Axes.of(inputs);
          case NONE -> Axes.of(new int[0]);
          case BLENDS -> new Axes(inputs, matrix(3, inputs.length), numbers(3));
        };
    int n = axes == null ? size : axes.size();
    double[][] terms = matrix(classes, (int) kind.terms(n));
    return new TwinModel(
        encoding,
        axes,
        Arrays.stream(terms).map(each -> new Surface(kind, n, each)).toList(),
        matrix(axes == null ? 0 : classes, size),
        rule);
  }

  private double[][] matrix(int rows, int columns) {
    return Stream.generate(() -> numbers(columns)).limit(rows).toArray(double[][]::new);
  }

  /** Layers of up to {@code cells} cells. */
  public Layers layers(int[] labels, int count, int cells) {
    List<Binning> columns = new ArrayList<>();
    for (int feature : new int[] {5, 1, 0, 4, 2}) {
      int cuts = feature == 5 ? 254 : random.nextInt(20);
      columns.add(
          feature % 3 == 1
              ? new Binning.Nominal(feature, random.ints(7, 0, 5).toArray(), numbers(5))
              : new Binning.Numeric(feature, cuts(cuts), numbers(cuts + 2)));
    }

    byte[] slots = new byte[53];
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = (byte) random.nextInt(200);
    }
    columns.add(new Binning.Pair(1, 4, new int[] {8, 9}, slots, numbers(201)));
    columns.add(new Binning.Axis(numbers(columns.size()), cuts(30), numbers(32)));
    int outputs = Layers.outputs(labels.length);
    return new Layers(
        labels,
        columns,
        Stream.generate(() -> layer(columns, outputs, random.nextInt(cells)))
            .limit(count)
            .toList());
  }

  private Layer layer(List<Binning> columns, int outputs, int nodes) {
    int[] splits = random.ints(nodes, 0, columns.size()).toArray();
    long[] goesLeft = new long[Layer.WORDS * nodes];
    int[] children = new int[2 * nodes];
    List<Integer> open = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      if (node > 0) {
        children[open.remove(random.nextInt(open.size()))] = node;
      }
      open.addAll(List.of(2 * node, 2 * node + 1));
      long[] words = leftBins(columns.get(splits[node])).toLongArray();
      System.arraycopy(words, 0, goesLeft, Layer.WORDS * node, words.length);
    }
    IntStream.range(0, open.size()).forEach(cell -> children[open.get(cell)] = ~cell);
    return new Layer(
        splits,
        goesLeft,
        children,
        Stream.generate(() -> cell(columns.size(), outputs)).limit(nodes + 1).toList());
  }

  private BitSet leftBins(Binning column) {
    int bins = column.values().length;
    BitSet left = new BitSet();
    left.set(0, random.nextInt(bins));
    for (int bin = column.cuts().length == 0 ? 0 : bins - 1; bin < bins; bin++) {
      left.set(bin, random.nextBoolean());
    }
    return left;
  }

  private Cell cell(int columns, int outputs) {
    int m = random.nextInt(Cell.MAX_INPUTS + 1);
    int[] curved = IntStream.range(0, outputs).filter(k -> random.nextInt(3) > 0).toArray();
    return new Cell(
        random.ints(m, 0, columns).toArray(),
        floats(m, 1),
        floats(m, 2),
        floats(outputs, 0.1),
        curved,
        floats(curved.length * Cell.terms(m), 0.005),
        0.1f);
  }

  private double[] cuts(int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> (i - count / 2) / (count > 64 ? 64.0 : 8.0))
        .toArray();
  }

  private double[] numbers(int count) {
    return IntStream.range(0, count).mapToDouble(i -> random.nextGaussian()).toArray();
  }

  private float[] floats(int count, double size) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) (size * random.nextGaussian());
    }
    return values;
  }
}
