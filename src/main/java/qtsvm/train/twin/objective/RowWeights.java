package qtsvm.train.twin.objective;

import qtsvm.train.sample.ScaledSample;
import qtsvm.train.terms.Batch;

/**
 * The diagonals of the paper's Q and U at one point, over rows on the driver.
 *
 * @param weights by row: v k s
 * @param pulls by row: v k s t
 */
record RowWeights(double[] weights, double[] pulls) {
  static RowWeights at(ScaledSample rows, Objective objective, double[] w) {
    RowWeights all = new RowWeights(new double[rows.rows()], new double[rows.rows()]);
    int at = 0;
    for (Batch batch : rows.batches()) {
      double[] values = new double[batch.length()];
      double[] pulls = new double[batch.length()];
      batch.values(rows.terms(), w, values);
      objective.reweight(batch, values, pulls);
      System.arraycopy(values, 0, all.weights, at, batch.rows());
      System.arraycopy(pulls, 0, all.pulls, at, batch.rows());
      at += batch.rows();
    }
    return all;
  }
}
