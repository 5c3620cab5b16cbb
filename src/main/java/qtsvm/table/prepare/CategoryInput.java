package qtsvm.table.prepare;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A column of categories: one feature, which is the category's index. */
public record CategoryInput(String name, Vocabulary vocabulary) implements Input {

  @Override
  public Map<String, Object> toTree() {
    return Map.of("type", "nominal", "categories", vocabulary.toTree());
  }

  /** The index of a missing cell. */
  public int missing() {
    return vocabulary.size();
  }

  /** The last index, of the values that were rare in training or never occurred. */
  public int other() {
    return vocabulary.size() + 1;
  }

  /** The cell's index. */
  public int index(@Nullable Object cell, Notation notation) {
    int index = vocabulary.find(cell, notation);
    return index >= 0 ? index : index == Vocabulary.GAP ? missing() : other();
  }

  @Override
  public void write(@Nullable Object cell, Notation notation, Features.Builder row) {
    row.set(0, index(cell, notation));
  }

  @Override
  public boolean isGap(@Nullable Object cell, Notation notation) {
    return vocabulary.isGap(cell, notation);
  }

  @Override
  public double measure(Object cell, Notation notation) {
    return index(cell, notation);
  }

  @Override
  public int categoryCount(int feature) {
    return other() + 1;
  }

  @Override
  public String categoryName(int feature, int category) {
    if (category < missing()) {
      return vocabulary.values().get(category);
    }
    return category == missing() ? "missing" : "other";
  }
}
