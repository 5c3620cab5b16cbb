package qtsvm.train.layers.pass;

import java.util.Arrays;
import java.util.List;
import qtsvm.model.layers.Binning;
import qtsvm.train.layers.bins.Chunker;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.Replay;

/**
 * The rows under boosting: how they become chunks, and how each series' state moves on.
 *
 * @param prior by output: the logit of the classes' shares
 * @param onDriver where the rows are, which changes only the speed
 */
public record BoostedRows(Chunker chunker, double[] prior, long bytes, boolean onDriver)
    implements Replay<Chunk, List<SeriesState>, List<SeriesState.Update>> {
  @Override
  public int chunks() {
    return chunker.chunks();
  }

  @Override
  public List<Chunk> deal(List<Block> blocks, boolean validation, int parts) {
    return chunker.deal(blocks, validation, parts).stream()
        .map(piece -> new Chunk(piece, List.of(), onDriver))
        .toList();
  }

  @Override
  public List<Chunk> gather(List<Chunk> pieces) {
    // Only the values of the bins are read from here on, and a category's table may be large.
    List<Binning> columns =
        chunker.columns().columns().stream()
            .<Binning>map(column -> new Binning.Numeric(0, new double[0], column.values()))
            .toList();
    return chunker.gather(pieces.stream().map(Chunk::rows).toList()).stream()
        .map(rows -> new Chunk(rows, columns, onDriver))
        .toList();
  }

  @Override
  public long checksum(Chunk chunk) {
    return Arrays.deepHashCode(chunk.rows().bins());
  }

  /** No series yet: the first update says how many there are. */
  @Override
  public List<SeriesState> start(Chunk chunk) {
    return List.of();
  }

  @Override
  public List<SeriesState> apply(
      List<SeriesState.Update> updates, Chunk chunk, List<SeriesState> states) {
    return chunk.forSeries(
        updates.size(),
        s -> {
          SeriesState state =
              states.isEmpty() ? SeriesState.start(chunk.rows(), prior) : states.get(s);
          return state.after(updates.get(s), chunk.rows(), chunk.columns(), prior);
        });
  }
}
