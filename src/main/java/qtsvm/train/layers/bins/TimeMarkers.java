package qtsvm.train.layers.bins;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import qtsvm.train.rows.Block;

/**
 * Tests whether a feature says when a row is from, as a date does: hardly any of the earlier rows
 * have a value in the range of the latest.
 */
public record TimeMarkers(List<Block> earlier, List<Block> latest) implements IntPredicate {
  private static final double MAX_OVERLAP = 0.05;

  @Override
  public boolean test(int feature) {
    var range = values(latest, feature).summaryStatistics();
    double[] before = values(earlier, feature).toArray();
    long within =
        Arrays.stream(before).filter(x -> x >= range.getMin() && x <= range.getMax()).count();
    return range.getCount() > 0 && within < MAX_OVERLAP * before.length;
  }

  private static DoubleStream values(List<Block> blocks, int feature) {
    return blocks.stream()
        .flatMapToDouble(block -> Arrays.stream(block.columns(new int[] {feature})[0]))
        .filter(x -> !Double.isNaN(x));
  }
}
