package qtsvm.train.layers.pass;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import qtsvm.model.layers.Binning;
import qtsvm.model.layers.Cell;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.cells.CellKernel;
import qtsvm.train.layers.trees.TreeLevel;

/**
 * What a chunk keeps for one series of layers between passes.
 *
 * @param logits by output and row
 * @param leaves for each unfinished tree, the oldest first: the leaf of each row
 */
public record SeriesState(float[][] logits, List<byte[]> leaves) implements Serializable {
  /**
   * What the driver made of the last pass.
   *
   * @param solved the cells of the oldest tree, which then joins the model; or none
   * @param levels one for each tree that is left, and for a new one
   */
  public record Update(List<Cell> solved, List<TreeLevel> levels) implements Serializable {}

  /** Before any layer: the classes' shares, moved this part of the way to the rows' start. */
  static SeriesState start(BinnedRows rows, double[] prior, double share) {
    float[][] logits = new float[rows.outputs()][rows.size()];
    for (int k = 0; k < logits.length; k++) {
      for (int r = 0; r < rows.size(); r++) {
        logits[k][r] = (float) (prior[k] + share * (rows.start()[k][r] - prior[k]));
      }
    }
    return new SeriesState(logits, List.of());
  }

  SeriesState after(Update update, BinnedRows rows, List<Binning> columns) {
    int done = update.solved.isEmpty() ? 0 : 1;
    List<byte[]> next = new ArrayList<>();
    for (TreeLevel level : update.levels) {
      int tree = done + next.size();
      next.add(
          level.descend(rows, tree < leaves.size() ? leaves.get(tree) : new byte[rows.size()]));
    }
    return new SeriesState(
        done == 0
            ? logits
            : new CellKernel(rows, columns).apply(update.solved, leaves.get(0), logits),
        next);
  }
}
