package qtsvm.train.layers;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import qtsvm.model.Calibration;
import qtsvm.model.Surface;
import qtsvm.model.TwinModel;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.rows.Block;
import qtsvm.train.terms.BlockScorer;
import qtsvm.train.twin.search.HeldOutScores;
import qtsvm.train.twin.search.TwinFit;

/**
 * The logits that layers start from. A surface flatters the rows that it was fitted to, which would
 * hide its mistakes from the layers, so a row starts from its out-of-fold score if it has one.
 *
 * @param outOfFold scores by the row's hash
 */
record TwinStart(BlockScorer scorer, Calibration calibration, Map<Long, double[]> outOfFold)
    implements BinnedRows.Logits {

  /**
   * The start for a fit.
   *
   * @param few whether the rows are few enough for a surface to flatter them, and new rows differ
   *     from them
   */
  static TwinStart of(TwinFit fit, boolean few) {
    Map<Long, double[]> outOfFold = new HashMap<>();
    HeldOutScores scores = fit.outOfFold();
    for (int r = 0; r < scores.size() && few; r++) {
      outOfFold.put(scores.hashes()[r], Rounding.of(scores.byRow()[r]));
    }
    TwinModel twin = fit.model();
    Calibration calibration = fit.calibration();
    return new TwinStart(
        new BlockScorer(
            new TwinModel(
                twin.encoding(),
                twin.axes(),
                twin.surfaces().stream().map(TwinStart::rounded).toList(),
                Rounding.of(twin.linear()),
                twin.rule())),
        new Calibration(
            Rounding.of(calibration.slopes()),
            Rounding.of(calibration.intercepts()),
            Rounding.of(calibration.noise())),
        outOfFold);
  }

  @Override
  public double[][] apply(Block block) {
    double[][] scores = scorer.scores(block);
    Arrays.setAll(scores, r -> calibration.raw(outOfFold.getOrDefault(block.hash(r), scores[r])));
    return scores;
  }

  private static Surface rounded(Surface surface) {
    return new Surface(surface.kind(), surface.features(), Rounding.of(surface.coefficients()));
  }
}
