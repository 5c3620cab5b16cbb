package qtsvm.train.layers.loss;

import java.io.Serializable;
import qtsvm.train.layers.bins.BinnedRows;

/** What the layers minimise. Boosting needs only its derivatives in each output's logit. */
public interface LayerLoss extends Serializable {
  /**
   * Works out the derivatives of some rows, as if each had a weight of 1.
   *
   * @param from the first of the rows
   * @param values by output and row: the logits, which become the negative gradients
   * @param curvatures is filled in likewise, with numbers that are never negative
   */
  void differentiate(BinnedRows rows, int from, double[][] values, double[][] curvatures);
}
