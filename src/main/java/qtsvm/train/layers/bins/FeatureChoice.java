package qtsvm.train.layers.bins;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import qtsvm.model.FeatureRow;
import qtsvm.train.rows.Block;

/** Which features the layers read. Past the limit, the others act through the twin surfaces. */
final class FeatureChoice {
  private static final int ALL_UP_TO = 1024;

  /** Of wider data they take this many. */
  private static final int OF_WIDER = 256;

  private FeatureChoice() {}

  /** The features, ascending. It goes by how often they occur, since labels would leak. */
  static int[] of(List<Block> sample) {
    int width = sample.get(0).features();
    if (width <= ALL_UP_TO) {
      return IntStream.range(0, width).toArray();
    }
    Map<Integer, int[]> counts = new HashMap<>();
    for (Block block : sample) {
      for (int r = 0; r < block.rows(); r++) {
        FeatureRow row = block.row(r);
        for (int k = 0; k < row.size(); k++) {
          if (row.values()[k] != 0) {
            counts.computeIfAbsent(row.index(k), feature -> new int[1])[0]++;
          }
        }
      }
    }
    return counts.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<Integer, int[]>>comparingInt(entry -> -entry.getValue()[0])
                .thenComparing(Map.Entry::getKey))
        .limit(OF_WIDER)
        .mapToInt(Map.Entry::getKey)
        .sorted()
        .toArray();
  }
}
