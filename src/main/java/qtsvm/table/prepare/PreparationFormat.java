package qtsvm.table.prepare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The saved form of a {@link Preparation}: a tree of maps, lists, strings, numbers and booleans,
 * for any JSON library to write and read.
 */
public final class PreparationFormat {
  /** Rises when an older release would misread the tree. */
  private static final int VERSION = 2;

  private PreparationFormat() {}

  /** The tree for a preparation. */
  public static Map<String, Object> toTree(Preparation preparation) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("formatVersion", VERSION);
    tree.put("inputs", preparation.inputs().stream().map(PreparationFormat::toTree).toList());
    tree.put("labelColumn", preparation.labelColumn());
    tree.put("labels", toTree(preparation.labels()));
    tree.put("decimalMark", preparation.notation().decimalMark().name().toLowerCase(Locale.ROOT));
    tree.put("missing", preparation.notation().missing());
    tree.put("columns", preparation.columns());
    return tree;
  }

  private static Map<String, Object> toTree(Input input) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("name", input.name());
    if (input instanceof Input.Numeric numeric) {
      tree.put("type", "numeric");
      if (!Double.isNaN(numeric.fill())) {
        tree.put("fill", numeric.fill());
      }
    } else if (input instanceof Input.Nominal words) {
      tree.put("type", "nominal");
      tree.put("categories", toTree(words.categories()));
    } else if (input instanceof Input.Categorical words) {
      tree.put("type", "categorical");
      tree.put("categories", toTree(words.categories()));
      tree.put("fill", words.fill());
    } else if (input instanceof Input.Vector vector) {
      tree.put("type", "vector");
      tree.put("width", vector.width());
      tree.put("firstIndex", vector.firstIndex());
      tree.put("anyWidth", vector.anyWidth());
      tree.put("gaps", vector.gaps());
    }
    return tree;
  }

  private static Map<String, Object> toTree(Vocabulary vocabulary) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("values", vocabulary.values());
    tree.put("keys", vocabulary.keys());
    return tree;
  }

  /** The preparation in a tree. Refuses a damaged one, and one from a later release. */
  public static Preparation fromTree(Map<?, ?> tree) {
    int version = field(tree, "formatVersion", Number.class).intValue();
    if (version > VERSION) {
      throw new IllegalArgumentException(
          "the column preparation has format version "
              + version
              + ", but this release reads up to "
              + VERSION
              + ": upgrade qtsvm");
    }
    String mark = field(tree, "decimalMark", String.class).toUpperCase(Locale.ROOT);
    return new Preparation(
        list(tree, "inputs", Map.class).stream().map(input -> input(input, version)).toList(),
        field(tree, "labelColumn", String.class),
        vocabulary(field(tree, "labels", Map.class)),
        new Notation(DecimalMark.valueOf(mark), list(tree, "missing", String.class)),
        list(tree, "columns", String.class));
  }

  private static Input input(Map<?, ?> tree, int version) {
    String name = field(tree, "name", String.class);
    return switch (field(tree, "type", String.class)) {
      case "numeric" ->
          new Input.Numeric(
              name,
              version > 1 && !tree.containsKey("fill")
                  ? Double.NaN
                  : field(tree, "fill", Number.class).doubleValue());
      case "nominal" -> new Input.Nominal(name, vocabulary(field(tree, "categories", Map.class)));
      case "categorical" ->
          new Input.Categorical(
              name,
              vocabulary(field(tree, "categories", Map.class)),
              field(tree, "fill", Number.class).intValue());
      case "vector" ->
          new Input.Vector(
              name,
              field(tree, "width", Number.class).intValue(),
              field(tree, "firstIndex", Number.class).intValue(),
              field(tree, "anyWidth", Boolean.class),
              version > 1 && field(tree, "gaps", Boolean.class));
      default -> throw damaged("type");
    };
  }

  private static Vocabulary vocabulary(Map<?, ?> tree) {
    return new Vocabulary(list(tree, "values", String.class), list(tree, "keys", String.class));
  }

  private static <T> List<T> list(Map<?, ?> tree, String name, Class<T> type) {
    List<?> items = field(tree, name, List.class);
    if (!items.stream().allMatch(type::isInstance)) {
      throw damaged(name);
    }
    return items.stream().map(type::cast).toList();
  }

  private static <T> T field(Map<?, ?> tree, String name, Class<T> type) {
    Object value = tree.get(name);
    if (!type.isInstance(value)) {
      throw damaged(name);
    }
    return type.cast(value);
  }

  private static IllegalArgumentException damaged(String field) {
    return new IllegalArgumentException(
        "the saved column preparation is damaged at \"" + field + "\": save the model again");
  }
}
