package qtsvm.train.layers.pass;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import qtsvm.model.layers.Binning;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.rows.Parallel;

/**
 * Rows with the columns that their bins are of.
 *
 * @param sharesCores whether its series may be worked on side by side, as on the driver. A Spark
 *     task has one core
 */
public record Chunk(BinnedRows rows, List<Binning> columns, boolean sharesCores)
    implements Serializable {
  /** One result for each of so many series. */
  <T> List<T> forSeries(int count, IntFunction<T> task) {
    return sharesCores
        ? Parallel.map(count, task)
        : IntStream.range(0, count).mapToObj(task).toList();
  }
}
