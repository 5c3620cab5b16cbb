package qtsvm.table.survey;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.Vocabulary;

/**
 * How often each cell occurs in a column. Past its capacity it counts only the cells whose hash
 * begins with enough zeros (distinct sampling), which still tells how many differ and repeat. The
 * result does not depend on the order of the rows.
 */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SAMPLE = 4_096;

  /** Bounds the memory that long texts take. */
  private static final int CHARACTERS_A_CELL = 40;

  private final int capacity;
  private final HashMap<Object, long[]> counts = new HashMap<>();
  private long total;
  private long characters;

  /** One in 2^level of the distinct cells is counted. */
  private int level;

  /** One value in all of its spellings, the most frequent first. */
  record Value(String key, List<String> spellings, long count) {
    String spelling() {
      return spellings.get(0);
    }
  }

  private record Spelling(String text, long count) {}

  Tally(int capacity) {
    this.capacity = capacity;
  }

  /** Counts a cell if it has been counted before, and says whether it has. */
  boolean addKnown(Object cell) {
    long[] count = counts.isEmpty() || !isSampled(cell) ? null : counts.get(cell);
    if (count != null) {
      count[0]++;
      total++;
    }
    return count != null;
  }

  void add(Object cell, long count) {
    total += count;
    if (isSampled(cell)) {
      long[] sum = counts.computeIfAbsent(cell, absent -> new long[1]);
      characters += sum[0] == 0 ? length(cell) : 0;
      sum[0] += count;
      while (counts.size() > (level == 0 ? capacity : Math.min(capacity, SAMPLE))
          || characters > (long) CHARACTERS_A_CELL * capacity) {
        thin(level + 1);
      }
    }
  }

  void merge(Tally other) {
    long sum = total + other.total;
    if (other.level > level) {
      thin(other.level);
    }
    other.counts.forEach((cell, count) -> add(cell, count[0]));
    total = sum;
  }

  private void thin(int deeper) {
    level = deeper;
    counts.keySet().removeIf(cell -> !isSampled(cell));
    characters = counts.keySet().stream().mapToLong(Tally::length).sum();
  }

  private boolean isSampled(Object cell) {
    if (level == 0) {
      return true;
    }
    long hash = (cell.hashCode() + 0x632be59bd9b4e019L) * 0x9e3779b97f4a7c15L;
    return Long.numberOfLeadingZeros((hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L) >= level;
  }

  private static int length(Object cell) {
    return cell instanceof String text ? text.length() : 0;
  }

  long count() {
    return total;
  }

  /** Whether only a sample of the cells is counted. */
  boolean overflowed() {
    return level > 0;
  }

  /** How many cells differ: an estimate after an overflow. */
  long distinct() {
    return Math.min(total, (long) counts.size() << level);
  }

  /** How many cells occur once: an estimate after an overflow. */
  long singles() {
    return Math.min(total, counts.values().stream().filter(n -> n[0] == 1).count() << level);
  }

  /** Whether so few cells repeat that they name rows, and not groups of rows. */
  boolean seldomRepeats() {
    return (distinct() > 20 && 4 * singles() > 3 * total) || (total >= 5 && singles() == total);
  }

  /** Whether any text is a number with a leading zero, as 071 is. */
  boolean hasPadded() {
    return counts.keySet().stream().anyMatch(cell -> cell instanceof String s && isPadded(s));
  }

  /** Whether the cells are codes that spell one number in two ways, which are then kept apart. */
  boolean hasCodes(Notation notation) {
    return counts.keySet().stream().anyMatch(String.class::isInstance) && areCodes(byKey(notation));
  }

  /** The values, in the order of a {@link Vocabulary}. */
  List<Value> values(Notation notation) {
    Map<String, List<Spelling>> groups = byKey(notation);
    if (areCodes(groups)) {
      Map<String, List<Spelling>> apart = new HashMap<>();
      groups.forEach(
          (key, group) -> {
            boolean split = isSpelledTwice(key, group);
            group.forEach(spelling -> put(apart, split ? code(spelling.text) : key, spelling));
          });
      groups = apart;
    }
    List<Value> values = new ArrayList<>();
    groups.forEach(
        (key, group) -> {
          group.sort(
              Comparator.comparingLong(Spelling::count).reversed().thenComparing(Spelling::text));
          long count = group.stream().mapToLong(Spelling::count).sum();
          values.add(new Value(key, group.stream().map(Spelling::text).toList(), count));
        });
    return sorted(values.stream());
  }

  private Map<String, List<Spelling>> byKey(Notation notation) {
    Map<String, Long> spellings = new HashMap<>();
    counts.forEach((cell, count) -> spellings.merge(cell.toString().strip(), count[0], Long::sum));
    Map<String, List<Spelling>> groups = new HashMap<>();
    spellings.forEach((text, count) -> put(groups, notation.key(text), new Spelling(text, count)));
    return groups;
  }

  private static void put(Map<String, List<Spelling>> groups, String key, Spelling spelling) {
    groups.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(spelling);
  }

  /**
   * Two spellings of a number are two codes if one has leading zeros, or if the column has
   * fractions, as with 2.1 and 2.10. Among whole numbers, 1 and 1.0 come from two exports.
   */
  private static boolean areCodes(Map<String, List<Spelling>> groups) {
    List<Spelling> twice =
        groups.entrySet().stream()
            .filter(group -> isSpelledTwice(group.getKey(), group.getValue()))
            .flatMap(group -> group.getValue().stream())
            .toList();
    return !twice.isEmpty()
        && (twice.stream().anyMatch(spelling -> isPadded(spelling.text))
            || groups.keySet().stream()
                .anyMatch(k -> Math.abs(DecimalMark.POINT.parse(k) % 1) > 0));
  }

  private static boolean isSpelledTwice(String key, List<Spelling> group) {
    return group.size() > 1 && areTwoNumerals(key, group.stream().map(Spelling::text).toList());
  }

  /** Whether the spellings of a key are numbers that differ in more than a needless sign. */
  static boolean areTwoNumerals(String key, List<String> spellings) {
    return DecimalMark.isNumber(key) && spellings.stream().map(Tally::code).distinct().count() > 1;
  }

  private static String code(String spelling) {
    return Text.fold(spelling).replace('−', '-').replaceFirst("^\\+|^-(?=[0.,]+$)", "");
  }

  static boolean isPadded(String text) {
    return text.length() > 1 && text.charAt(0) == '0' && Character.isDigit(text.charAt(1));
  }

  /** Both lists in the order of a {@link Vocabulary}. Of two with one key, the first stays. */
  static List<Value> joined(List<Value> some, List<Value> others) {
    List<Value> more =
        others.stream().filter(b -> some.stream().noneMatch(a -> a.key.equals(b.key))).toList();
    return more.isEmpty() ? some : sorted(Stream.concat(some.stream(), more.stream()));
  }

  private static List<Value> sorted(Stream<Value> values) {
    return values.sorted(Comparator.comparing(Value::key, Vocabulary::compare)).toList();
  }

  static Vocabulary vocabulary(List<Value> values) {
    return new Vocabulary(
            values.stream().map(Value::spelling).toList(), values.stream().map(Value::key).toList())
        .withBooleans();
  }
}
