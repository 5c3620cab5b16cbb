package qtsvm.train.layers;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import qtsvm.model.Calibration;
import qtsvm.model.Classifier;
import qtsvm.model.Surface;
import qtsvm.model.TwinModel;
import qtsvm.train.layers.bins.Chunker;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.Holdout;
import qtsvm.train.terms.BlockScorer;
import qtsvm.train.twin.search.HeldOutScores;
import qtsvm.train.twin.search.TwinFit;

/**
 * The twin surfaces as the layers' start. A surface flatters the rows that it was fitted to, which
 * would hide its mistakes from the layers and from the held-out loss. So a row starts from the
 * surfaces that were fitted without its fold, where the twin stage thought those worth having.
 */
public record TwinStart(TwinFit fit, Holdout holdout) implements Start {
  @Override
  public Classifier model() {
    return new Classifier(fit.model(), fit.calibration());
  }

  @Override
  public double share(double ofSurfaces) {
    Calibration calibration = fit.calibration();
    HeldOutScores scores = fit.calibrating();
    Mistakes mistakes = new Mistakes();
    for (int r = 0; r < scores.size(); r++) {
      mistakes.add(calibration.raw(scores.byRow()[r]), scores.classes()[r], scores.weights()[r]);
    }
    return Math.min(
        ofSurfaces, mistakes.maxShare(calibration.labels().length, noise(calibration.noise())));
  }

  @Override
  public Chunker.Logits logits() {
    Map<Long, double[]> known = new HashMap<>();
    HeldOutScores scores = fit.outOfFold();
    for (int r = 0; r < scores.size(); r++) {
      known.put(scores.hashes()[r], Rounding.of(scores.byRow()[r]));
    }
    List<TwinModel> models = fit.byFold().isEmpty() ? List.of(fit.model()) : fit.byFold();
    Calibration calibration = fit.calibration();
    return new Scoring(
        models.stream().map(model -> new BlockScorer(rounded(model))).toList(),
        new Calibration(
            Rounding.of(calibration.slopes()), Rounding.of(calibration.intercepts()), 0),
        known,
        holdout);
  }

  /** Scores by the row's hash where they are known, and else by the surfaces of its fold. */
  private record Scoring(
      List<BlockScorer> scorers,
      Calibration calibration,
      Map<Long, double[]> known,
      Holdout holdout)
      implements Chunker.Logits {
    @Override
    public double[][] apply(Block block) {
      List<double[][]> scores = scorers.stream().map(scorer -> scorer.scores(block)).toList();
      double[][] logits = new double[block.rows()][];
      for (int r = 0; r < logits.length; r++) {
        double[] own = scores.get(holdout.part(block, r, scorers.size()))[r];
        logits[r] = calibration.raw(known.isEmpty() ? own : known.getOrDefault(block.hash(r), own));
      }
      return logits;
    }
  }

  private static TwinModel rounded(TwinModel twin) {
    return new TwinModel(
        twin.encoding(),
        twin.axes(),
        twin.surfaces().stream()
            .map(
                each -> new Surface(each.kind(), each.features(), Rounding.of(each.coefficients())))
            .toList(),
        Rounding.of(twin.linear()),
        twin.rule());
  }
}
