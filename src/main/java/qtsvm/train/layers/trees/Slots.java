package qtsvm.train.layers.trees;

import java.io.Serializable;
import java.util.SplittableRandom;

/**
 * How one column's bins fall in the slots of a histogram. Neighbouring bins may share a slot, which
 * keeps the histograms small, and the borders move from pass to pass so that every cut gets tried.
 * The first bin, which often holds all zeros, and the missing values have a slot each.
 *
 * @param place of the column in its view
 * @param ordered false for categories, which a split may part in any way
 * @param width how many bins share a slot
 * @param shift from 0 to width - 1: how many fewer the second slot has
 */
public record Slots(int place, int column, int bins, boolean ordered, int width, int shift)
    implements Serializable {
  /** About this many slots at most. */
  public static Slots of(
      int place, int column, int bins, boolean ordered, int most, SplittableRandom random) {
    int width = ordered ? (bins + most - 1) / most : 1;
    return new Slots(place, column, bins, ordered, width, random.nextInt(width));
  }

  public int count() {
    return slot(bins - 1) + 1;
  }

  /** The slot of a bin. */
  int slot(int bin) {
    return bin == 0 ? 0 : bin == bins - 1 ? slot(bin - 1) + 1 : 1 + (bin - 1 + shift) / width;
  }
}
