package qtsvm.train.layers.pass;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.train.rows.IntegerSums;
import qtsvm.train.rows.RunningRows;

/**
 * All that one pass sums: the arrays of each series in turn, and last that of the held-out rows.
 */
public record BoostingSums(List<SeriesSums> series, @Nullable HeldOutSums heldOut)
    implements RunningRows.Sum<Chunk, List<SeriesState>> {
  @Override
  public int[] lengths() {
    return IntStream.concat(
            series.stream().flatMapToInt(SeriesSums::lengths),
            IntStream.of(heldOut == null ? 0 : heldOut.length()))
        .toArray();
  }

  /** The array of the held-out rows. */
  public long[] heldOut(IntegerSums sums) {
    return sums.array(series.size() * SeriesSums.ARRAYS);
  }

  @Override
  public void add(IntegerSums sums, Chunk chunk, List<SeriesState> states) {
    chunk.forSeries(
        series.size() + 1,
        s -> {
          if (s < series.size()) {
            series
                .get(s)
                .add(sums, s * SeriesSums.ARRAYS, chunk.rows(), chunk.columns(), states.get(s));
          } else if (heldOut != null) {
            heldOut.add(heldOut(sums), chunk.rows(), states);
          }
          return s;
        });
  }
}
