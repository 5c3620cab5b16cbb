package qtsvm.train.layers.categories;

import java.io.Serializable;
import java.util.Arrays;
import qtsvm.model.layers.Binning;

/**
 * What a statistic is kept for: the categories of one nominal feature, or the pairs of two.
 *
 * @param features one or two
 * @param categories how many each has
 */
public record CategoryKey(int[] features, int[] categories) implements Serializable {
  /** More pairs than this prime share their slots, which bounds the model. */
  private static final int MAX_PAIRS = 524_287;

  CategoryKey and(CategoryKey other) {
    return new CategoryKey(
        new int[] {features[0], other.features[0]}, new int[] {categories[0], other.categories[0]});
  }

  int slots() {
    return features.length == 1
        ? categories[0]
        : (int) Math.min(MAX_PAIRS, (long) categories[0] * categories[1]);
  }

  /** Each row's slot, or -1 where a value is no category. */
  int[] slots(double[][] columns) {
    int[] slots = new int[columns[0].length];
    int count = slots();
    for (int r = 0; r < slots.length; r++) {
      slots[r] =
          features.length == 1
              ? Binning.category(columns[0][r], count)
              : Binning.Pair.slot(columns[0][r], columns[1][r], categories, count);
    }
    return slots;
  }

  /** The column that scoring reads, given each slot's bin. */
  Binning binning(byte[] bins, double[] values) {
    if (features.length == 2) {
      return new Binning.Pair(features[0], features[1], categories, bins, values);
    }
    int[] wide = new int[bins.length];
    Arrays.setAll(wide, slot -> bins[slot] & 0xFF);
    return new Binning.Nominal(features[0], wide, values);
  }
}
