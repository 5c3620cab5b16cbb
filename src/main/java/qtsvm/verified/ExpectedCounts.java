package qtsvm.verified;

import java.io.Serializable;
import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.model.Classifier;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.Pass;

/**
 * Sums what the posterior expects of the unverified rows: their true classes, and how often a
 * held-out prediction names them. The verified rows are no fair sample, so they count only as
 * themselves, and speak for the rest through the posterior.
 */
final class ExpectedCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[][] confusion;

  /** Of the hits, by the posterior's coefficients. */
  private final double[] gradient;

  private double weight;
  private double hits;
  private long rows;

  ExpectedCounts(TruthModel model) {
    int classes = model.slots().length;
    this.confusion = new double[classes][classes];
    this.gradient = new double[model.coefficients().length];
  }

  void addVerified(LabelEvidence evidence, int truth, double rowWeight) {
    double[] certain = new double[confusion.length];
    certain[truth] = 1;
    add(evidence, certain, rowWeight);
  }

  /** The error has two parts: that of the posterior's coefficients, and that of finite rows. */
  Verification verification(VerifiedCensus census, TruthRegression regression, boolean relabelled) {
    double accuracy = hits / weight;
    double variance =
        regression.variance(Arithmetic.scaled(1 / weight, gradient))
            + Math.max(0, accuracy * (1 - accuracy)) / rows;
    return new Verification(
        census.verifiedRows,
        census.wrongRows,
        relabelled,
        Arrays.stream(confusion)
            .map(row -> Arithmetic.scaled(1 / weight, row))
            .toArray(double[][]::new),
        accuracy,
        Math.sqrt(variance));
  }

  private void add(LabelEvidence evidence, double[] truth, double rowWeight) {
    rows++;
    weight += rowWeight;
    hits += rowWeight * truth[prediction(evidence)];
    for (int k = 0; k < truth.length; k++) {
      confusion[k][evidence.given()] += rowWeight * truth[k];
    }
  }

  /** Stands in for the final model, which has seen the row and would flatter itself. */
  private static int prediction(LabelEvidence evidence) {
    return Classifier.argmax(evidence.byAll());
  }

  /**
   * The pass. It leaves out the verified rows that the driver holds, whose evidence must come from
   * models that did not see them.
   *
   * @param lastHash the greatest hash among those rows
   * @param stride one unverified row in so many is scored, and stands for them all
   */
  record Count(CrossFitModels models, TruthModel model, long lastHash, int stride)
      implements Pass<ExpectedCounts> {
    @Override
    public ExpectedCounts empty() {
      return new ExpectedCounts(model);
    }

    @Override
    public void add(ExpectedCounts sum, Block block) {
      for (int row = 0; row < block.rows(); row++) {
        boolean onDriver = block.isVerified(row) && block.hash(row) <= lastHash;
        if (!onDriver && CrossFitModels.part(block, row, stride) == 0) {
          add(sum, block, row, stride * block.weight(row));
        }
      }
    }

    private void add(ExpectedCounts sum, Block block, int row, double rowWeight) {
      LabelEvidence evidence = models.evidence(block, row);
      if (block.isVerified(row) || !models.knowsLabel(block, row)) {
        sum.addVerified(evidence, block.label(row), rowWeight);
        return;
      }
      double[] truth = model.posterior(evidence);
      int prediction = prediction(evidence);
      sum.add(evidence, truth, rowWeight);
      model.addGradient(evidence, truth, prediction, rowWeight * truth[prediction], sum.gradient);
    }

    @Override
    public ExpectedCounts merge(ExpectedCounts left, ExpectedCounts right) {
      left.rows += right.rows;
      left.weight += right.weight;
      left.hits += right.hits;
      Arithmetic.addScaled(left.gradient, 1, right.gradient);
      for (int k = 0; k < left.confusion.length; k++) {
        Arithmetic.addScaled(left.confusion[k], 1, right.confusion[k]);
      }
      return left;
    }

    @Override
    public long resultBytes() {
      long classes = model.slots().length;
      return Double.BYTES * (classes * classes + model.coefficients().length);
    }
  }
}
