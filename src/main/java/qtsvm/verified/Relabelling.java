package qtsvm.verified;

import java.util.Arrays;
import qtsvm.model.Classifier;
import qtsvm.model.FeatureRow;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.BlockBuilder;

/**
 * Gives every loss soft labels: an unverified row appears once for each class that it may well be
 * of, and the classes share its weight by their posterior.
 */
record Relabelling(CrossFitModels models, TruthModel model) implements Rewrite {
  /** A class less likely than this, relative to the likeliest, is not worth a row. */
  private static final double LEAST_ODDS = 0.03;

  @Override
  public void add(Block block, int row, BlockBuilder target) {
    if (block.isVerified(row) || !models.knowsLabel(block, row)) {
      COPY.add(block, row, target);
      return;
    }
    double[] posterior = model.posterior(models.evidence(block, row));
    double least = LEAST_ODDS * posterior[Classifier.argmax(posterior)];
    double kept = Arrays.stream(posterior).filter(share -> share >= least).sum();
    FeatureRow features = block.row(row);
    for (int k = 0; k < posterior.length; k++) {
      if (posterior[k] >= least) {
        target.add(features, k, block.weight(row) * posterior[k] / kept);
      }
    }
  }
}
