package qtsvm.spark.internal.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/**
 * Sums the shares of features into those of the table's columns.
 *
 * @param names the column of each run of features; one column may have several runs
 * @param ends where each run ends
 */
public record ColumnShares(List<String> names, int[] ends) implements Serializable {

  /** From the column of each feature. */
  public static ColumnShares of(List<String> columns) {
    int[] ends =
        IntStream.rangeClosed(1, columns.size())
            .filter(end -> end == columns.size() || !columns.get(end).equals(columns.get(end - 1)))
            .toArray();
    return new ColumnShares(
        IntStream.of(ends).mapToObj(end -> columns.get(end - 1)).toList(), ends);
  }

  /** The largest in size first. Entries past the last feature are left out. */
  public Map<String, Double> byColumn(Vector shares) {
    SparseVector entries = shares.toSparse();
    Map<String, Double> sums = new LinkedHashMap<>();
    int k = 0;
    for (int run = 0; run < ends.length; run++) {
      double sum = 0;
      while (k < entries.indices().length && entries.indices()[k] < ends[run]) {
        sum += entries.values()[k++];
      }
      sums.merge(names.get(run), sum, Double::sum);
    }
    List<Map.Entry<String, Double>> bySize = new ArrayList<>(sums.entrySet());
    bySize.sort(Comparator.comparingDouble(entry -> -Math.abs(entry.getValue())));
    Map<String, Double> sorted = new LinkedHashMap<>();
    bySize.forEach(entry -> sorted.put(entry.getKey(), entry.getValue()));
    return sorted;
  }
}
