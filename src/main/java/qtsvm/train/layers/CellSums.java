package qtsvm.train.layers;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Cholesky;
import qtsvm.model.layers.Cell;

/**
 * What some rows add to one cell's system, which has the form of the paper's: (Σ s z zᵀ + ridge) w
 * = Σ pull z. The terms z are the cell's, and then the constant 1.
 *
 * @param pulls by output: Σ pull
 * @param curvatures by output: Σ s
 * @param gradients by curved output: Σ pull z
 * @param gram the lower triangle of Σ s z zᵀ for the shared s, up to a factor; empty if not summed
 */
record CellSums(double[] pulls, double[] curvatures, double[][] gradients, double[][] gram)
    implements Serializable {

  /**
   * What holds a step back.
   *
   * @param rate the part of the Newton step that is taken
   * @param doubt a term that gains no more than this, in squared standard errors, is halved
   */
  record Damping(double rate, double constant, double linear, double product, double doubt) {}

  /** Adds other rows' sums to these. */
  CellSums merge(CellSums other) {
    Arithmetic.addScaled(pulls, 1, other.pulls);
    Arithmetic.addScaled(curvatures, 1, other.curvatures);
    for (int c = 0; c < gradients.length; c++) {
      Arithmetic.addScaled(gradients[c], 1, other.gradients[c]);
    }
    for (int t = 0; t < gram.length; t++) {
      Arithmetic.addScaled(gram[t], 1, other.gram[t]);
    }
    return this;
  }

  CellSums withGram(double[][] other) {
    return new CellSums(pulls, curvatures, gradients, other);
  }

  /** Without the digits that the order of the rows could change. */
  CellSums rounded() {
    return new CellSums(
        Rounding.of(pulls), Rounding.of(curvatures), Rounding.of(gradients), Rounding.of(gram));
  }

  /** The cell, with the coefficients of one damped Newton step. */
  Cell solve(Cell shape, Damping damping) {
    float[] constants = new float[pulls.length];
    for (int k = 0; k < constants.length; k++) {
      constants[k] = (float) (damping.rate * pulls[k] / (curvatures[k] + damping.constant));
    }
    int terms = Cell.terms(shape.inputs().length);
    float[] coefficients = new float[shape.curved().length * terms];
    Map<Double, Cholesky> factors = new HashMap<>();
    for (int c = 0; c < gradients.length; c++) {
      int output = shape.curved()[c];
      // Each output scales the one matrix to its own curvature. Outputs that are close share a
      // factor.
      double scale = gram[terms][terms] > 0 ? curvatures[output] / gram[terms][terms] : 0;
      scale = gradients.length > 3 ? Math.scalb(2.0, Math.getExponent(scale)) : scale;
      double[] w =
          factors
              .computeIfAbsent(scale, s -> factor(shape.inputs().length, s, damping))
              .solve(gradients[c]);
      for (int t = 0; t < terms; t++) {
        double gain = Math.abs(w[t] * gradients[c][t]);
        double keep = gain > 0 ? gain / (gain + damping.doubt) : 1;
        coefficients[c * terms + t] = (float) (damping.rate * w[t] * keep);
        w[terms] += (1 - keep) * w[t] * gram[terms][t] / gram[terms][terms];
      }
      constants[output] = (float) (damping.rate * w[terms]);
    }
    return new Cell(
        shape.inputs(),
        shape.centre(),
        shape.scale(),
        constants,
        shape.curved(),
        coefficients,
        shape.share());
  }

  /** How far a solved cell lowers the loss, to first order. */
  double gain(Cell cell) {
    double gain = 0;
    for (int k = 0; k < pulls.length; k++) {
      gain += cell.constants()[k] * pulls[k];
    }
    int terms = Cell.terms(cell.inputs().length);
    for (int t = 0; t < cell.coefficients().length; t++) {
      gain += cell.coefficients()[t] * gradients[t / terms][t % terms];
    }
    return gain;
  }

  private Cholesky factor(int inputs, double scale, Damping damping) {
    double[][] lower = new double[gram.length][];
    Arrays.setAll(lower, t -> Arithmetic.scaled(scale, gram[t]));
    for (int i = 0, t = 0; i <= inputs; i++) {
      for (int j = i; j <= inputs; j++, t++) {
        double product = i == j ? 2 * damping.product : damping.product;
        lower[t][t] += i == inputs ? damping.constant : j == inputs ? damping.linear : product;
      }
    }
    return Cholesky.of(lower);
  }
}
