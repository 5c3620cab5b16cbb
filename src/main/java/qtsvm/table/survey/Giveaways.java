package qtsvm.table.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;

/** Finds the columns that all but decide the label, as one does that was derived from it. */
final class Giveaways {
  /** With fewer changes of label than this in a random order, a clean split may be chance. */
  private static final int FEWEST_CHANGES = 20;

  private Giveaways() {}

  /** In the order of such a column, the label changes a tenth as often as in a random order. */
  static List<String> find(
      List<@Nullable Object[]> drawn, List<String> columns, Preparation preparation) {
    Notation notation = preparation.notation();
    int label = columns.indexOf(preparation.labelColumn());
    int[] positions = preparation.locate(columns);
    List<@Nullable Object[]> sample = withoutCopies(drawn, positions, label);
    int[] classes = sample.stream().mapToInt(row -> preparation.classOf(row[label])).toArray();
    long byChance = changes(classes);
    List<String> found = new ArrayList<>();
    for (int i = 0; byChance >= FEWEST_CHANGES && i < positions.length; i++) {
      Input input = preparation.inputs().get(i);
      int column = positions[i];
      double[] values =
          sample.stream()
              .mapToDouble(
                  row -> {
                    Object cell = row[column];
                    return cell == null ? Double.NaN : input.measure(cell, notation);
                  })
              .toArray();
      int[] sorted =
          IntStream.range(0, values.length)
              .boxed()
              .sorted(Comparator.comparingDouble(row -> values[row]))
              .mapToInt(row -> classes[row])
              .toArray();
      if (10 * changes(sorted) <= byChance) {
        found.add(input.name());
      }
    }
    return found;
  }

  /** Copies lie side by side in the order of any column. A few patterns of words are no copies. */
  private static List<@Nullable Object[]> withoutCopies(
      List<@Nullable Object[]> rows, int[] inputs, int label) {
    Map<List<?>, @Nullable Object[]> distinct = new LinkedHashMap<>();
    for (@Nullable Object[] row : rows) {
      List<String> cells =
          IntStream.concat(IntStream.of(inputs), IntStream.of(label))
              .mapToObj(column -> String.valueOf(row[column]))
              .toList();
      distinct.putIfAbsent(cells, row);
    }
    return distinct.size() < FEWEST_CHANGES ? rows : List.copyOf(distinct.values());
  }

  private static long changes(int[] classes) {
    return IntStream.range(1, classes.length).filter(i -> classes[i] != classes[i - 1]).count();
  }
}
