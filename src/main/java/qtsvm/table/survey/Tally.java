package qtsvm.table.survey;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import qtsvm.table.Limits;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Vocabulary;

/** How often each spelling occurs in a column, for as many spellings as may become categories. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  /** Leaves room for several spellings of one category. */
  private static final int SPELLINGS = 2 * Limits.CATEGORIES;

  /** Bounds the memory that a column of long texts takes. */
  private static final long CHARACTERS = 8_000_000;

  /** Enough of an overflowing column to tell dates from other text. */
  private static final int EXAMPLES = 1_000;

  private Map<String, Long> counts = new HashMap<>();
  private long total;
  private long characters;
  private boolean overflowed;

  /** One value in all of its spellings, the most frequent first. */
  record Value(String key, List<String> spellings, long count) {
    String spelling() {
      return spellings.get(0);
    }
  }

  void add(String spelling, long count) {
    total += count;
    if (!overflowed && counts.merge(spelling, count, Long::sum) == count) {
      characters += spelling.length();
      if (counts.size() > SPELLINGS || characters > CHARACTERS) {
        overflow();
      }
    }
  }

  private void overflow() {
    overflowed = true;
    counts =
        counts.entrySet().stream()
            .limit(EXAMPLES)
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  void merge(Tally other) {
    long sum = total + other.total;
    other.counts.forEach(this::add);
    total = sum;
    if (other.overflowed) {
      overflow();
    }
  }

  long count() {
    return total;
  }

  /** Whether some spellings went uncounted. */
  boolean overflowed() {
    return overflowed;
  }

  /** The values, in the order of a {@link Vocabulary}. */
  List<Value> values(Notation notation) {
    Map<String, List<String>> byKey = new TreeMap<>(Vocabulary::compare);
    counts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue(Comparator.reverseOrder())
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .forEach(
            text -> byKey.computeIfAbsent(notation.key(text), k -> new ArrayList<>()).add(text));
    List<Value> values = new ArrayList<>();
    byKey.forEach(
        (key, spellings) -> {
          long count = spellings.stream().mapToLong(text -> counts.getOrDefault(text, 0L)).sum();
          values.add(new Value(key, spellings, count));
        });
    return values;
  }

  static List<Value> joined(List<Value> some, List<Value> others) {
    Map<String, Value> byKey = new TreeMap<>(Vocabulary::compare);
    Stream.concat(some.stream(), others.stream())
        .forEach(value -> byKey.putIfAbsent(value.key, value));
    return List.copyOf(byKey.values());
  }

  static Vocabulary vocabulary(List<Value> values) {
    return new Vocabulary(
        values.stream().map(Value::spelling).toList(), values.stream().map(Value::key).toList());
  }
}
