package qtsvm.train.layers;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.trees.Routes;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.BlockSource;
import qtsvm.train.rows.Replay;
import qtsvm.train.rows.RunningRows;

/**
 * The cells' sums over all rows, in one pass for each layer. Every row adds to its cell's gradient.
 * As for the twin surfaces, the Gram matrix only steers, so the sample's serves unless it is thin.
 */
final class ClusterSums implements AutoCloseable {
  /**
   * A cell with fewer of the sample's rows for each term has its Gram matrix summed in the pass.
   */
  private static final int ROWS_PER_TERM = 4;

  /** A chunk has this many rows, or fewer where that would be more logits than the next. */
  private static final int CHUNK_ROWS = 1 << 15;

  private static final int CHUNK_LOGITS = 1 << 20;

  /** Rows with the columns that their bins are of. */
  private static final class Chunk implements Serializable {
    private static final long serialVersionUID = 1L;

    private final BinnedRows rows;
    private final List<Binning> columns;

    /** A tree is summed in one pass and applied in the next, so the last routes are remembered. */
    private transient volatile Map.@Nullable Entry<Layer, Routes> last;

    Chunk(BinnedRows rows, List<Binning> columns) {
      this.rows = rows;
      this.columns = columns;
    }

    Routes routes(Layer tree) {
      var known = last;
      if (known == null || !known.getKey().splitsAs(tree)) {
        known = Map.entry(tree, Routes.of(tree, rows));
        last = known;
      }
      return known.getValue();
    }
  }

  private final RunningRows<Chunk, Layer> rows;
  private final boolean exact;

  /**
   * Prepares to cache the rows.
   *
   * @param heldOut the hashes of the rows that only judge, ascending
   * @param exact whether every Gram matrix must hold every row
   */
  ClusterSums(BlockSource source, BinnedRows.Packer packer, long[] heldOut, boolean exact) {
    this.rows = source.running(new Scoring(packer, heldOut));
    this.exact = exact;
  }

  /** The sums of a layer's cells. One that enough of the sample falls in has no Gram matrix. */
  List<CellSums> sums(Layer empty, double noise, Routes sample) {
    int[] gramRows = new int[empty.cells().size()];
    for (int c = 0; c < gramRows.length; c++) {
      int terms = Cell.terms(empty.cells().get(c).inputs().length);
      boolean thin = sample.size(c) < ROWS_PER_TERM * terms;
      gramRows[c] = exact || thin ? CellKernel.EXACT_GRAM : CellKernel.NO_GRAM;
    }
    return Arrays.stream(rows.sum(new Summing(empty, noise, gramRows)))
        .map(CellSums::rounded)
        .toList();
  }

  /** Adds a layer to every row's logits. */
  void add(Layer layer) {
    rows.update(layer);
  }

  @Override
  public void close() {
    rows.close();
  }

  private record Scoring(BinnedRows.Packer packer, long[] heldOut) implements Replay<Chunk, Layer> {
    @Override
    public int chunkRows() {
      return Math.min(CHUNK_ROWS, CHUNK_LOGITS / packer.labels().length);
    }

    @Override
    public Chunk pack(List<Block> blocks) {
      BinnedRows rows = packer.pack(blocks, false);
      for (int r = 0; r < rows.size(); r++) {
        long hash = rows.hashes()[r];
        if (LayerSample.foldOf(hash) == 0 && Arrays.binarySearch(heldOut, hash) >= 0) {
          rows.weights()[r] = 0;
        }
      }
      return new Chunk(rows, packer.columns().columns());
    }

    @Override
    public double[][] start(Chunk chunk) {
      return Arrays.stream(chunk.rows.twin()).map(double[]::clone).toArray(double[][]::new);
    }

    @Override
    public void apply(Layer layer, Chunk chunk, double[][] logits) {
      new CellKernel(chunk.rows, chunk.columns).apply(layer, chunk.routes(layer), logits);
    }
  }

  private record Summing(Layer empty, double noise, int[] gramRows)
      implements RunningRows.Sum<Chunk, CellSums[]> {
    @Override
    public CellSums[] of(Chunk chunk, double[][] logits) {
      CappedSoftmax loss = new CappedSoftmax(chunk.rows);
      loss.update(chunk.rows, chunk.rows.weights(), logits, noise);
      Routes routes = chunk.routes(empty);
      CellKernel kernel = new CellKernel(chunk.rows, chunk.columns);
      CellSums[] sums = new CellSums[gramRows.length];
      for (int c = 0; c < sums.length; c++) {
        double[] curvatures = CellKernel.totals(loss.curvature, routes, c);
        sums[c] = kernel.sum(empty.cells().get(c), routes, c, loss, curvatures, gramRows[c]);
      }
      return sums;
    }

    @Override
    public CellSums[] merge(CellSums[] left, CellSums[] right) {
      Arrays.setAll(left, c -> left[c].merge(right[c]));
      return left;
    }

    @Override
    public long resultBytes() {
      long terms = Cell.terms(Cell.MAX_INPUTS) + 1;
      long numbers = 0;
      for (int c = 0; c < gramRows.length; c++) {
        numbers += (empty.cells().get(c).curved().length + 2) * terms;
        numbers += gramRows[c] == CellKernel.NO_GRAM ? 0 : terms * terms;
      }
      return Double.BYTES * numbers;
    }
  }
}
