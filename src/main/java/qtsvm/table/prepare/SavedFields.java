package qtsvm.table.prepare;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads one object of a saved preparation, and refuses a damaged field by its name. */
record SavedFields(Map<?, ?> tree) {

  boolean has(String name) {
    return tree.containsKey(name);
  }

  <T> T get(String name, Class<T> type) {
    Object value = tree.get(name);
    if (!type.isInstance(value)) {
      throw damaged(name);
    }
    return type.cast(value);
  }

  double number(String name) {
    return get(name, Number.class).doubleValue();
  }

  int integer(String name) {
    return get(name, Number.class).intValue();
  }

  <E extends Enum<E>> E constant(String name, Class<E> type) {
    String word = get(name, String.class);
    return Stream.of(type.getEnumConstants())
        .filter(constant -> constant.name().equalsIgnoreCase(word))
        .findAny()
        .orElseThrow(() -> damaged(name));
  }

  <T> List<T> list(String name, Class<T> type) {
    List<?> items = get(name, List.class);
    if (!items.stream().allMatch(type::isInstance)) {
      throw damaged(name);
    }
    return items.stream().map(type::cast).toList();
  }

  List<Double> numbers(String name) {
    return list(name, Number.class).stream().map(Number::doubleValue).toList();
  }

  SavedFields child(String name) {
    return new SavedFields(get(name, Map.class));
  }

  List<SavedFields> children(String name) {
    return list(name, Map.class).stream().map(child -> new SavedFields(child)).toList();
  }

  static IllegalArgumentException damaged(String field) {
    return new IllegalArgumentException(
        "the saved column preparation is damaged at \"" + field + "\": save the model again");
  }

  static IllegalArgumentException unfillable(String column) {
    return new IllegalArgumentException(
        "the model is damaged, since column %s cannot be filled as it says: save it again"
            .formatted(Text.quote(column)));
  }
}
