package qtsvm.train.layers;

import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Exponential;
import qtsvm.train.layers.bins.BinnedRows;

/**
 * The layers' loss, -log((1 - η) softmax(logits)[label] + η / K), where η is the share of labels
 * drawn at random. It cannot pass -log(η / K), so a row that the model is sure is mislabelled stops
 * pulling: a smooth form of the paper's cap. A verified row has η = 0.
 *
 * <p>An instance holds the weighted derivatives of some rows, which {@link #update} overwrites.
 */
final class CappedSoftmax {
  /** Keeps a step finite where the model is sure of every row. */
  private static final double LEAST_CURVATURE = 1e-3;

  /** Keeps a verified row's probability from being rounded to 0. */
  private static final double LEAST_NOISE = 1e-12;

  /** By output and row: minus the gradient, which is the class's posterior less its softmax. */
  final double[][] pull;

  /** By output and row: the expected curvature, which unlike the true one is never negative. */
  final double[][] curvature;

  /** By row: one curvature for all outputs, so that a cell needs a single Gram matrix. */
  final double[] shared;

  CappedSoftmax(BinnedRows rows) {
    pull = new double[rows.outputs()][rows.size()];
    curvature = new double[rows.outputs()][rows.size()];
    shared = rows.outputs() == 1 ? curvature[0] : new double[rows.size()];
  }

  /** Every loop runs along the rows, so that most are vectorised. */
  void update(BinnedRows rows, double[] weights, double[][] logits, double noise) {
    double rate = Math.max(noise, LEAST_NOISE);
    if (logits.length == 1) {
      updateOne(rows, weights, logits[0], rate);
      return;
    }
    double[] rates = new double[weights.length];
    for (int r = 0; r < rates.length; r++) {
      rates[r] = rows.verified()[r] ? LEAST_NOISE : rate;
    }
    softmaxes(logits);
    updateMany(rows.classes(), weights, rates);
  }

  private void updateOne(BinnedRows rows, double[] weights, double[] logits, double noise) {
    double[] pulls = pull[0];
    for (int r = 0; r < pulls.length; r++) {
      pulls[r] = 0 - logits[r];
    }
    Exponential.inPlace(pulls);
    for (int r = 0; r < pulls.length; r++) {
      pulls[r] = 1 / (1 + pulls[r]);
    }
    for (int r = 0; r < pulls.length; r++) {
      double rate = rows.verified()[r] ? LEAST_NOISE : noise;
      double p = pulls[r];
      double label = (1 - rate) * p + rate / 2;
      double slope = (1 - rate) * p * (1 - p);
      double ratio = slope / (label * (1 - label));
      pulls[r] = weights[r] * (rows.classes()[r] - label) * ratio;
      shared[r] = weights[r] * (slope * ratio + LEAST_CURVATURE);
    }
  }

  /** Leaves the true classes' probabilities in {@link #pull}. */
  private void softmaxes(double[][] logits) {
    double[] largest = logits[0].clone();
    for (double[] logit : logits) {
      for (int r = 0; r < largest.length; r++) {
        largest[r] = Math.max(largest[r], logit[r]);
      }
    }
    double[] total = new double[largest.length];
    for (int k = 0; k < logits.length; k++) {
      System.arraycopy(logits[k], 0, pull[k], 0, total.length);
      Arithmetic.addScaled(pull[k], -1, largest);
      Exponential.inPlace(pull[k]);
      Arithmetic.addScaled(total, 1, pull[k]);
    }
    for (double[] p : pull) {
      for (int r = 0; r < p.length; r++) {
        p[r] /= total[r];
      }
    }
  }

  private void updateMany(short[] labels, double[] weights, double[] rates) {
    double each = 1.0 / pull.length;
    double[] squares = new double[rates.length];
    for (int k = 0; k < pull.length; k++) {
      double[] p = pull[k];
      // For now, the inverse of the probability that the row is given this label.
      double[] inverse = curvature[k];
      for (int r = 0; r < p.length; r++) {
        inverse[r] = 1 / ((1 - rates[r]) * p[r] + rates[r] * each);
        squares[r] += p[r] * p[r] * inverse[r];
      }
    }
    double[] honest = new double[rates.length];
    for (int r = 0; r < honest.length; r++) {
      honest[r] = weights[r] * (1 - rates[r]) * pull[labels[r]][r] * curvature[labels[r]][r];
    }
    Arrays.fill(shared, 0);
    for (int k = 0; k < pull.length; k++) {
      double[] p = pull[k];
      double[] bend = curvature[k];
      for (int r = 0; r < p.length; r++) {
        double signal = (1 - rates[r]) * p[r];
        bend[r] = signal * signal * (squares[r] + (1 - 2 * p[r]) * bend[r]);
      }
      for (int r = 0; r < p.length; r++) {
        bend[r] = weights[r] * (Math.max(0, bend[r]) + LEAST_CURVATURE * each);
        p[r] = 0 - honest[r] * p[r];
      }
      Arithmetic.addScaled(shared, 0.5, bend);
    }
    for (int r = 0; r < honest.length; r++) {
      pull[labels[r]][r] += honest[r];
    }
  }

  /** The sum of {@link #shared} over some rows, from that of each {@link #curvature}. */
  static double shared(double[] curvatures) {
    return curvatures.length == 1 ? curvatures[0] : Arithmetic.sum(curvatures) / 2;
  }

  static void softmax(double[] logits, double[] out) {
    double largest = logits[0];
    for (double logit : logits) {
      largest = logit > largest ? logit : largest;
    }
    double sum = 0;
    for (int k = 0; k < out.length; k++) {
      out[k] = logits[k] == largest ? 1 : Math.exp(logits[k] - largest);
      sum += out[k];
    }
    for (int k = 0; k < out.length; k++) {
      out[k] /= sum;
    }
  }
}
