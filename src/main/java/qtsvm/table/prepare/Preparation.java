package qtsvm.table.prepare;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What training learnt about the user's columns.
 *
 * @param inputs the columns that become features, in the order of the features
 * @param labelColumn the name of the label's column
 * @param labels the user's label for each class
 * @param columns every column of the training data, in order: the names for a file with no header
 */
public record Preparation(
    List<Input> inputs,
    String labelColumn,
    Vocabulary labels,
    Notation notation,
    List<String> columns)
    implements Serializable {

  /** Copies the lists. */
  public Preparation {
    inputs = List.copyOf(inputs);
    columns = List.copyOf(columns);
  }

  /** The same preparation for data that is written another way. */
  public Preparation withNotation(Notation other) {
    return new Preparation(inputs, labelColumn, labels, other, columns);
  }

  /** The number of features. */
  public int width() {
    return inputs.stream().mapToInt(Input::width).sum();
  }

  /** The name of each feature, such as {@code age} or {@code pixels[3]}. */
  public List<String> featureNames() {
    List<List<String>> names = inputs.stream().map(Input::featureNames).toList();
    int[] ends = inputs.stream().mapToInt(Input::width).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    return new Names(
        width(),
        feature -> {
          int at = Arrays.binarySearch(ends, feature + 1);
          int input = at < 0 ? -at - 1 : at;
          return names.get(input).get(feature - (input == 0 ? 0 : ends[input - 1]));
        });
  }

  /** The features of a row, given one cell for each of {@link #inputs()}. */
  public Features encode(@Nullable Object[] cells) {
    if (cells.length != inputs.size()) {
      throw new IllegalArgumentException(
          "the row has " + cells.length + " cells, but the model takes " + inputs.size());
    }
    Features.Builder row = new Features.Builder(cells.length);
    for (int i = 0; i < cells.length; i++) {
      Input input = inputs.get(i);
      if (input instanceof Input.Numeric numeric) {
        row.set(0, numeric.value(cells[i], notation));
      } else if (input instanceof Input.Nominal words) {
        row.set(0, words.index(cells[i], notation));
      } else if (input instanceof Input.Categorical words) {
        int feature = words.category(cells[i], notation) - words.firstEncoded();
        if (feature >= 0) {
          row.set(feature, 1);
        }
      } else {
        ((Input.Vector) input).write(cells[i], row);
      }
      row.advance(input.width());
    }
    return row.build();
  }

  /** The class of a label, or -1 if it is missing or training never saw it. */
  public int classOf(@Nullable Object label) {
    return label == null || isUnlabelled(label) ? -1 : labels.indexOf(label, notation);
  }

  /** Whether a cell of the label's column holds no label. */
  public boolean isUnlabelled(@Nullable Object label) {
    return labels.isGap(label, notation);
  }

  /** Where each input is among some data's columns. Refuses data that lacks one. */
  public int[] locate(List<String> names) {
    int[] found = findAll(names, inputs.stream().map(Input::name).toList());
    List<String> absent =
        IntStream.range(0, found.length)
            .filter(i -> found[i] < 0)
            .mapToObj(i -> inputs.get(i).name())
            .toList();
    if (!absent.isEmpty()) {
      throw new IllegalArgumentException(
          "the model needs the column"
              + (absent.size() == 1 ? " " : "s ")
              + Text.quoteAll(absent)
              + ", but the data has only "
              + Text.quoteAll(names));
    }
    return found;
  }

  /** Where a column is among {@code names}, in any letter case and spacing, or -1. */
  public static int find(List<String> names, String name) {
    return findAll(names, List.of(name))[0];
  }

  /** {@link #find} for many columns. An exact name wins over one that only folds to it. */
  public static int[] findAll(List<String> names, List<String> wanted) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> folded = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      exact.putIfAbsent(names.get(i), i);
      folded.putIfAbsent(Text.fold(names.get(i)), i);
    }
    return wanted.stream()
        .mapToInt(name -> exact.getOrDefault(name, folded.getOrDefault(Text.fold(name), -1)))
        .toArray();
  }
}
