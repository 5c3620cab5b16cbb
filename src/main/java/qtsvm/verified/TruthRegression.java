package qtsvm.verified;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import qtsvm.linalg.Arithmetic;
import qtsvm.linalg.Cholesky;

/**
 * A {@link TruthModel} fitted to the verified rows, under Gaussian priors round a plain fit's
 * belief. It conditions on scores and labels, so it does not mind that they picked the rows.
 *
 * @param information the curvature of the log-posterior, whose inverse is the coefficients'
 *     covariance
 * @param convincing whether the rows show that wrong labels are not what a plain fit takes them for
 */
record TruthRegression(TruthModel model, Cholesky information, boolean convincing) {
  /** Their pairs make 400 coefficients. Other classes make do with the shared ones. */
  private static final int MOST_NAMED_CLASSES = 20;

  /** Multiples of the prior's deviations, between which held-out rows choose. */
  private static final double[] WIDTHS = {1, 2};

  private static final int FOLDS = 5;

  // To convince takes this many rows and mistakes, and this much more held-out log-likelihood.
  private static final int LEAST_ROWS = 20;
  static final int LEAST_MISTAKES = 3;
  private static final double LEAST_GAIN = 2;

  private static final int MAX_STEPS = 50;

  /** Stop when a step promises less log-likelihood than this. */
  private static final double ENOUGH = 1e-4;

  /** A verified row. Weights have a mean of 1. */
  record Example(LabelEvidence evidence, int truth, double weight) {
    boolean isMistake() {
      return truth != evidence.given();
    }
  }

  /** Fits the examples, where a plain fit puts a share {@code noise} down to chance. */
  static TruthRegression of(List<Example> examples, double noise, int classes) {
    TruthModel plain = TruthModel.ofRandomNoise(noise, classes, mostConfused(examples, classes));
    double best = Double.NEGATIVE_INFINITY;
    double width = WIDTHS[0];
    if (examples.size() >= LEAST_ROWS
        && examples.stream().filter(Example::isMistake).count() >= LEAST_MISTAKES) {
      for (double candidate : WIDTHS) {
        double heldOut = crossValidate(plain, examples, candidate);
        if (heldOut > best) {
          best = heldOut;
          width = candidate;
        }
      }
    }
    TruthModel model = fit(plain, examples, width);
    return new TruthRegression(
        model,
        information(model, examples, width),
        best > logLikelihood(plain, examples) + LEAST_GAIN);
  }

  /** The variance of a function of the coefficients that has this gradient. */
  double variance(double[] gradient) {
    return Arithmetic.dot(gradient, information.solve(gradient));
  }

  private static int[] mostConfused(List<Example> examples, int classes) {
    int[] mistakes = new int[classes];
    for (Example example : examples) {
      if (example.isMistake()) {
        mistakes[example.truth()]++;
        mistakes[example.evidence().given()]++;
      }
    }
    return IntStream.range(0, classes)
        .boxed()
        .sorted(Comparator.comparingInt(k -> -mistakes[k]))
        .limit(MOST_NAMED_CLASSES)
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static double crossValidate(TruthModel plain, List<Example> examples, double width) {
    return IntStream.range(0, FOLDS)
        .mapToDouble(
            fold ->
                logLikelihood(
                    fit(plain, part(examples, fold, false), width), part(examples, fold, true)))
        .sum();
  }

  private static List<Example> part(List<Example> examples, int fold, boolean inside) {
    return IntStream.range(0, examples.size())
        .filter(i -> (i % FOLDS == fold) == inside)
        .mapToObj(examples::get)
        .toList();
  }

  /** Newton's method. The log-posterior is strictly concave. */
  private static TruthModel fit(TruthModel start, List<Example> examples, double width) {
    TruthModel model = start;
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] point = model.coefficients();
      double[] gradient = new double[point.length];
      Arrays.setAll(gradient, i -> -precision(i, width) * point[i]);
      for (Example example : examples) {
        LabelEvidence evidence = example.evidence();
        model.addGradient(
            evidence, model.posterior(evidence), example.truth(), example.weight(), gradient);
      }
      double[] direction = information(model, examples, width).solve(gradient);
      double promise = Arithmetic.dot(direction, gradient) / 2;
      double value = logPosterior(model, examples, width);
      double length = 1;
      while (length * promise >= ENOUGH
          && logPosterior(
                  model.with(Arithmetic.plusScaled(point, length, direction)), examples, width)
              <= value) {
        length /= 2;
      }
      if (length * promise < ENOUGH) {
        break;
      }
      model = model.with(Arithmetic.plusScaled(point, length, direction));
    }
    return model;
  }

  /** Each row adds the covariance of its terms, over the classes as its posterior draws them. */
  private static Cholesky information(TruthModel model, List<Example> examples, double width) {
    int size = model.coefficients().length;
    double[][] sum = Arithmetic.triangle(size);
    for (Example example : examples) {
      LabelEvidence evidence = example.evidence();
      double[] posterior = model.posterior(evidence);
      double[] mean = new double[size];
      for (int next = 0; next < posterior.length; next++) {
        int k = next;
        double share = example.weight() * posterior[k];
        model.terms(
            evidence,
            k,
            (i, left) -> {
              mean[i] += posterior[k] * left;
              model.terms(
                  evidence,
                  k,
                  (j, right) -> {
                    if (j <= i) {
                      sum[i][j] += share * left * right;
                    }
                  });
            });
      }
      int[] used = IntStream.range(0, size).filter(i -> mean[i] != 0).toArray();
      for (int a = 0; a < used.length; a++) {
        for (int b = 0; b <= a; b++) {
          sum[used[a]][used[b]] -= example.weight() * mean[used[a]] * mean[used[b]];
        }
      }
    }
    IntStream.range(0, size).forEach(i -> sum[i][i] += precision(i, width));
    return Cholesky.of(sum);
  }

  private static double logPosterior(TruthModel model, List<Example> examples, double width) {
    double[] point = model.coefficients();
    return logLikelihood(model, examples)
        - IntStream.range(0, point.length)
            .mapToDouble(i -> precision(i, width) * point[i] * point[i] / 2)
            .sum();
  }

  private static double logLikelihood(TruthModel model, List<Example> examples) {
    return examples.stream()
        .mapToDouble(
            each -> each.weight() * Math.log(model.posterior(each.evidence())[each.truth()]))
        .sum();
  }

  private static double precision(int coefficient, double width) {
    return Math.pow(width * TruthModel.deviation(coefficient), -2);
  }
}
