package qtsvm.train.layers.pass;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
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
 * @param startShare how much of the rows' start those hold
 * @param leaves for each unfinished tree, the oldest first: the leaf of each row
 */
public record SeriesState(float[][] logits, double startShare, List<byte[]> leaves)
    implements Serializable {
  /**
   * What the driver made of the last pass.
   *
   * @param solved the cells of the oldest tree, which then joins the model; or none
   * @param levels one for each tree that is left, and for a new one
   * @param startShare how much of the rows' start the logits are to hold from now on
   */
  public record Update(List<Cell> solved, List<TreeLevel> levels, double startShare)
      implements Serializable {}

  /** Before any layer: the classes' shares. */
  static SeriesState start(BinnedRows rows, double[] prior) {
    float[][] logits = new float[rows.outputs()][rows.size()];
    for (int k = 0; k < logits.length; k++) {
      Arrays.fill(logits[k], (float) prior[k]);
    }
    return new SeriesState(logits, 0, List.of());
  }

  SeriesState after(Update update, BinnedRows rows, List<Binning> columns, double[] prior) {
    int done = update.solved.isEmpty() ? 0 : 1;
    List<byte[]> next = new ArrayList<>();
    for (TreeLevel level : update.levels) {
      int tree = done + next.size();
      next.add(
          level.descend(rows, tree < leaves.size() ? leaves.get(tree) : new byte[rows.size()]));
    }
    float[][] moved =
        done == 0
            ? Arrays.stream(logits).map(float[]::clone).toArray(float[][]::new)
            : new CellKernel(rows, columns).apply(update.solved, leaves.get(0), logits);
    float step = (float) (update.startShare - startShare);
    for (int k = 0; k < moved.length && step != 0; k++) {
      float[] logit = moved[k];
      float[] start = rows.start()[k];
      float centre = (float) prior[k];
      for (int r = 0; r < logit.length; r++) {
        logit[r] += step * (start[r] - centre);
      }
    }
    return new SeriesState(moved, update.startShare, next);
  }
}
