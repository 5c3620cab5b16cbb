package qtsvm.train.layers.loss;

import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Exponential;
import qtsvm.train.layers.bins.BinnedRows;

/**
 * The loss -log((1 - η) softmax(logits)[label] + η / K), where η is the share of labels drawn at
 * random. It cannot pass -log(η / K), so a row that the model is sure is mislabelled loses its
 * gradient: a smooth form of the paper's cap. A verified row has η = 0. The curvature is the
 * expected one, which unlike the true one is never negative.
 *
 * <p>A whole region that the model has wrong would lose its gradient too. So a small multiple of
 * the residual, the label less its probability, is added. Random labels cancel in it, and a pattern
 * does not.
 *
 * <p>Every loop runs along the rows, so that most are vectorised.
 */
public record CappedSoftmax(double noise) implements LayerLoss {
  /** Keeps a probability from being rounded to 0. */
  private static final double LEAST_NOISE = 1e-12;

  /** The multiple of the residual is this times η. */
  private static final double RESIDUAL = 0.4;

  @Override
  public void differentiate(BinnedRows rows, int from, double[][] values, double[][] curvatures) {
    double[] rates = new double[values[0].length];
    double rate = Math.max(noise, LEAST_NOISE);
    for (int r = 0; r < rates.length; r++) {
      rates[r] = rows.verified()[from + r] ? LEAST_NOISE : rate;
    }
    if (values.length == 1) {
      ofTwoClasses(rows.classes(), from, rates, values[0], curvatures[0]);
    } else {
      softmaxes(values);
      ofManyClasses(rows.classes(), from, rates, values, curvatures);
    }
  }

  private static void ofTwoClasses(
      short[] labels, int from, double[] rates, double[] values, double[] curvatures) {
    for (int r = 0; r < values.length; r++) {
      values[r] = 0 - values[r];
    }
    Exponential.inPlace(values);
    for (int r = 0; r < values.length; r++) {
      values[r] = 1 / (1 + values[r]);
    }
    for (int r = 0; r < values.length; r++) {
      double p = values[r];
      curvatures[r] = (1 - rates[r]) * p * (1 - p);
      values[r] = p + rates[r] * (0.5 - p);
    }
    // The rates make way for what multiplies the residual.
    for (int r = 0; r < values.length; r++) {
      rates[r] = RESIDUAL * rates[r] + curvatures[r] / (values[r] * (1 - values[r]));
      curvatures[r] *= rates[r];
    }
    for (int r = 0; r < values.length; r++) {
      values[r] = (labels[from + r] - values[r]) * rates[r];
    }
  }

  /** Replaces the logits, by class and row, with their softmax. */
  public static void softmaxes(double[][] values) {
    double[] largest = values[0].clone();
    for (double[] logit : values) {
      for (int r = 0; r < largest.length; r++) {
        largest[r] = Math.max(largest[r], logit[r]);
      }
    }
    double[] total = new double[largest.length];
    for (double[] logit : values) {
      Arithmetic.addScaled(logit, -1, largest);
      Exponential.inPlace(logit);
      Arithmetic.addScaled(total, 1, logit);
    }
    for (int r = 0; r < total.length; r++) {
      total[r] = 1 / total[r];
    }
    for (double[] p : values) {
      for (int r = 0; r < p.length; r++) {
        p[r] *= total[r];
      }
    }
  }

  private static void ofManyClasses(
      short[] labels, int from, double[] rates, double[][] values, double[][] curvatures) {
    double each = 1.0 / values.length;
    double[] squares = new double[rates.length];
    for (int k = 0; k < values.length; k++) {
      double[] p = values[k];
      // For now, the inverse of the probability that the row is given this label.
      double[] inverse = curvatures[k];
      for (int r = 0; r < p.length; r++) {
        inverse[r] = 1 / ((1 - rates[r]) * p[r] + rates[r] * each);
        squares[r] += p[r] * p[r] * inverse[r];
      }
    }
    double[] honest = new double[rates.length];
    for (int r = 0; r < honest.length; r++) {
      int label = labels[from + r];
      honest[r] = (1 - rates[r]) * values[label][r] * curvatures[label][r];
    }
    for (int k = 0; k < values.length; k++) {
      double[] p = values[k];
      double[] curvature = curvatures[k];
      for (int r = 0; r < p.length; r++) {
        double signal = (1 - rates[r]) * p[r];
        curvature[r] =
            signal * signal * (squares[r] + (1 - 2 * p[r]) * curvature[r])
                + RESIDUAL * rates[r] * signal * (1 - p[r]);
      }
      for (int r = 0; r < p.length; r++) {
        curvature[r] = Math.abs(curvature[r]); // Rounding may have left it just under 0.
        p[r] = 0 - honest[r] * p[r] - RESIDUAL * rates[r] * (p[r] + rates[r] * (each - p[r]));
      }
    }
    for (int r = 0; r < honest.length; r++) {
      values[labels[from + r]][r] += honest[r] + RESIDUAL * rates[r];
    }
  }
}
