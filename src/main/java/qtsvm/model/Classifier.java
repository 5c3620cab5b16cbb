package qtsvm.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import qtsvm.model.layers.Layers;

/**
 * A trained model, which scores rows as the user gave them. Its logits are the twin surfaces'
 * calibrated scores plus what the layers add.
 */
public record Classifier(
    TwinModel twin, Calibration calibration, Layers layers, Importances importances)
    implements Serializable {

  /** The twin surfaces alone. */
  public Classifier(TwinModel twin, Calibration calibration) {
    this(twin, calibration, Layers.NONE, Importances.NONE);
  }

  /** The same model with these importances. */
  public Classifier with(Importances measured) {
    return new Classifier(twin, calibration, layers, measured);
  }

  /** The same model with another calibration. */
  public Classifier with(Calibration other) {
    return new Classifier(twin, other, layers, importances);
  }

  /** The length of a row. */
  public int features() {
    return twin.encoding().width();
  }

  /** The number of classes. */
  public int classes() {
    return twin.classes();
  }

  /** Each class's surface as a function of the unscaled features. */
  public List<Surface> surfacesInUserUnits() {
    return twin.surfacesInUserUnits();
  }

  /** One logit for each class. The largest is the prediction. */
  public double[] raw(FeatureRow row) {
    double[] raw = calibration.raw(twin.scores(row));
    layers.addTo(raw, row::get);
    return TwinModel.requireFinite(raw);
  }

  /**
   * The likeliest class or, as everywhere in Spark, that of the largest probability / threshold. A
   * class of probability 0 is never predicted.
   *
   * @param thresholds one for each class, or none
   */
  public int predict(double[] raw, double[] thresholds) {
    if (thresholds.length == 0) {
      return argmax(raw);
    }
    double[] ratios = calibration.probabilities(raw);
    for (int k = 0; k < ratios.length; k++) {
      ratios[k] = ratios[k] == 0 ? 0 : ratios[k] / thresholds[k];
    }
    return argmax(ratios);
  }

  /** abs(f) / ‖W x + b‖ for each class's surface, in scaled units. */
  public double[] distances(FeatureRow row) {
    return twin.distances(row);
  }

  /** Splits {@code raw(row)[label]} into one share for each feature and, last, a baseline. */
  public double[] contributions(FeatureRow row, int label) {
    double[] shares = new double[features() + 1];
    addShares(row, label, (feature, share) -> shares[feature] += share);
    shares[features()] = raw(row)[label] - Arrays.stream(shares).sum();
    return shares;
  }

  /** Tells of the features' shares alone, leaving out most of those that are 0. */
  public void addShares(FeatureRow row, int label, TwinModel.Shares shares) {
    twin.addShares(row, label, calibration.slopes()[label], shares);
    layers.addShares(row::get, label, shares::add);
  }

  /** The index of the first largest value. */
  public static int argmax(double[] values) {
    int best = 0;
    for (int k = 1; k < values.length; k++) {
      if (values[k] > values[best]) {
        best = k;
      }
    }
    return best;
  }
}
