package qtsvm.train.twin.search;

import java.util.Arrays;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Cholesky;
import qtsvm.linalg.Kernel;
import qtsvm.model.Calibration;

/**
 * Fits a {@link Calibration} to out-of-fold scores by maximum likelihood. Weak Gaussian priors keep
 * it finite on separable or tiny data. The unknowns are the intercepts, the logarithm of one shared
 * slope, and the logit of the noise; the steps use the outer product of the rows' gradients.
 */
final class Calibrator {
  private static final double INTERCEPT_DEVIATION = 3;
  private static final double LOG_SLOPE_DEVIATION = 1.5;
  private static final double NOISE_LOGIT_MEAN = -3.5;
  private static final double NOISE_LOGIT_DEVIATION = 2;
  private static final int MAX_STEPS = 40;
  private static final double LONGEST_STEP = 1.5;

  /** Stop when a step promises less log-likelihood than this. */
  private static final double ENOUGH = 0.01;

  private final HeldOutScores scores;
  private final int classes;

  /** The mean size of a score's lead, so that the prior on the slope does not depend on units. */
  private final double unit;

  /** The roots of the weights, scaled so that the weights sum to the number of observations. */
  private final double[] roots;

  private final double[] priorMeans;
  private final double[] priorPrecisions;

  /** By unknown and row: the derivative of the row's log-likelihood, times its root. */
  private final double[][] derivatives;

  private Calibrator(HeldOutScores scores, int classes, double count) {
    this.scores = scores;
    this.classes = classes;
    double[] leads = new double[scores.size()];
    Arrays.setAll(leads, r -> lead(scores.byRow()[r]));
    double meanLead = scores.mean(leads);
    this.unit = meanLead > 0 ? meanLead : 1;
    double meanWeight = Arrays.stream(scores.weights()).average().orElse(1);
    this.roots =
        Arrays.stream(scores.weights()).map(v -> Math.sqrt(count * v / meanWeight)).toArray();
    this.priorMeans = new double[classes + 2];
    this.priorPrecisions = new double[classes + 2];
    Arrays.fill(priorPrecisions, Math.pow(INTERCEPT_DEVIATION, -2));
    priorMeans[classes] = 1;
    priorPrecisions[classes] = Math.pow(LOG_SLOPE_DEVIATION, -2);
    priorMeans[classes + 1] = NOISE_LOGIT_MEAN;
    priorPrecisions[classes + 1] = Math.pow(NOISE_LOGIT_DEVIATION, -2);
    this.derivatives = new double[classes + 2][scores.size()];
  }

  /** An average row is {@code count} independent observations, against the priors. */
  static Calibration fit(HeldOutScores scores, int classes, double count) {
    return new Calibrator(scores, classes, count).fit();
  }

  private Calibration fit() {
    double[] point = priorMeans.clone();
    double value = logPosterior(point);
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] gradient = new double[point.length];
      double[][] information = Arithmetic.triangle(point.length);
      Kernel.best().addProducts(derivatives, derivatives, roots.length, information);
      for (int i = 0; i < point.length; i++) {
        gradient[i] =
            Arithmetic.dot(derivatives[i], roots) - priorPrecisions[i] * (point[i] - priorMeans[i]);
        information[i][i] += priorPrecisions[i];
      }
      double[] direction = Cholesky.of(information).solve(gradient);
      double promise = 0.5 * Arithmetic.dot(direction, gradient);
      double longest = Arrays.stream(direction).map(Math::abs).max().orElseThrow();
      double length = Math.min(1, LONGEST_STEP / longest);
      double before = value;
      for (; length * promise >= ENOUGH && value == before; length /= 3) {
        double[] trial = Arithmetic.plusScaled(point, length, direction);
        double trialValue = logPosterior(trial);
        if (trialValue > value) {
          point = trial;
          value = trialValue;
        }
      }
      if (value == before) {
        break;
      }
    }
    return calibration(point);
  }

  private Calibration calibration(double[] point) {
    double[] slopes = new double[classes];
    Arrays.fill(slopes, Math.exp(point[classes]) / unit);
    // Only differences count. Centred, two classes' logits are opposite, as Spark's tools expect.
    double mean = Arrays.stream(point, 0, classes).average().orElseThrow();
    double[] intercepts = Arrays.stream(point, 0, classes).map(value -> value - mean).toArray();
    return new Calibration(slopes, intercepts, 1 / (1 + Math.exp(-point[classes + 1])));
  }

  /** Also fills in the derivatives at this point. */
  private double logPosterior(double[] point) {
    Calibration calibration = calibration(point);
    double slope = calibration.slopes()[0];
    double noise = calibration.noise();
    double sum = 0;
    for (int r = 0; r < roots.length; r++) {
      double[] row = scores.byRow()[r];
      int label = scores.classes()[r];
      double[] truth = Calibration.softmax(calibration.raw(row));
      double likelihood = (1 - noise) * truth[label] + noise / classes;
      sum += roots[r] * roots[r] * Math.log(likelihood);
      double honest = roots[r] * (1 - noise) * truth[label] / likelihood;
      double expectedScore = 0;
      for (int k = 0; k < classes; k++) {
        derivatives[k][r] = -honest * truth[k];
        expectedScore += truth[k] * row[k];
      }
      derivatives[label][r] += honest;
      derivatives[classes][r] = honest * slope * (row[label] - expectedScore);
      derivatives[classes + 1][r] = roots[r] * (1 - noise) - honest;
    }
    for (int i = 0; i < point.length; i++) {
      sum -= 0.5 * priorPrecisions[i] * Math.pow(point[i] - priorMeans[i], 2);
    }
    return sum;
  }

  /** How far the highest score is above the second. */
  private static double lead(double[] row) {
    double first = Double.NEGATIVE_INFINITY;
    double second = Double.NEGATIVE_INFINITY;
    for (double score : row) {
      second = Math.max(second, Math.min(first, score));
      first = Math.max(first, score);
    }
    return first - second;
  }
}
