package qtsvm.train.layers.pass;

import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.layers.Binning;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.cells.CellMoments;
import qtsvm.train.layers.cells.CellSystems;
import qtsvm.train.layers.loss.Gradients;
import qtsvm.train.layers.loss.LayerLoss;
import qtsvm.train.layers.trees.Histograms;
import qtsvm.train.rows.BlockBuilder;
import qtsvm.train.rows.IntegerSums;

/**
 * What one series of layers wants of a pass. Its oldest tree has its cells' systems summed, the
 * next has its cells measured, and the others get histograms for one more level.
 *
 * @param fold the one that it holds out, or {@code Holdout.NONE}
 * @param seed new in each pass
 * @param sampling how rows are drawn
 */
public record SeriesSums(
    LayerLoss loss,
    int fold,
    long seed,
    Sampling sampling,
    @Nullable CellSystems systems,
    @Nullable CellMoments moments,
    Histograms histograms,
    double scale)
    implements Serializable {
  /** The places of the sums' arrays. */
  public static final int SYSTEMS = 0;

  public static final int MOMENTS = 1;
  public static final int HISTOGRAMS = 2;

  /** The rows' weight, their curvature, and the squares of the drawn rows' gradients. */
  public static final int TOTALS = 3;

  public static final int ARRAYS = 4;

  /** The arguments of {@link Gradients#draw}, for the trees and for the cells. */
  public record Sampling(double treeThreshold, double treeShare, double cellThreshold)
      implements Serializable {}

  IntStream lengths() {
    return IntStream.of(
        systems == null ? 0 : systems.length(),
        moments == null ? 0 : moments.length(),
        histograms.length(),
        3);
  }

  /** Adds a chunk to the arrays from {@code first} on. */
  void add(IntegerSums sums, int first, BinnedRows rows, List<Binning> columns, SeriesState state) {
    var random = new SplittableRandom(BlockBuilder.mix(seed + rows.index()));
    Gradients gradients = Gradients.of(loss, rows, state.logits(), fold);
    Gradients.Draw draw = gradients.draw(sampling.treeThreshold, sampling.treeShare, random);
    List<byte[]> leaves = state.leaves();
    if (systems != null) {
      Supplier<Gradients.Draw> most = () -> gradients.draw(sampling.cellThreshold, 1, random);
      systems.add(sums.array(first + SYSTEMS), rows, columns, gradients, most, leaves.get(0));
    }
    if (moments != null) {
      byte[] cells = leaves.get(systems == null ? 0 : 1);
      moments.add(sums.array(first + MOMENTS), rows, columns, gradients, draw, cells);
    }
    histograms.add(sums.array(first + HISTOGRAMS), rows, gradients, draw, leaves, random);
    addTotals(sums.array(first + TOTALS), gradients, draw);
  }

  private void addTotals(long[] totals, Gradients gradients, Gradients.Draw draw) {
    double weight = 0;
    double curvature = 0;
    double squares = 0;
    for (int i = 0; i < draw.rows().length; i++) {
      weight += draw.factors()[i] * gradients.weights()[draw.rows()[i]];
      curvature += draw.factors()[i] * gradients.shared()[draw.rows()[i]];
    }
    for (float[] gradient : gradients.gradient()) {
      for (int i = 0; i < draw.rows().length; i++) {
        double value = draw.factors()[i] * gradient[draw.rows()[i]];
        squares += value * value;
      }
    }
    totals[0] += Math.round(scale * weight);
    totals[1] += Math.round(scale * curvature);
    // Very uneven weights could overflow this one, which is only a yardstick.
    totals[2] += Math.round(scale * Math.min(squares / gradients.gradient().length, 1000 * weight));
  }
}
