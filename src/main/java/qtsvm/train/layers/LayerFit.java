package qtsvm.train.layers;

import java.util.ArrayList;
import java.util.List;
import qtsvm.model.Calibration;
import qtsvm.model.layers.Layer;
import qtsvm.model.layers.Layers;

/**
 * What the layers' stage gives.
 *
 * @param calibration of the twin surfaces' scores beside these layers
 * @param heldOutLoss after 0, 1, ... layers, as far as they were tried
 * @param passes over the data
 */
public record LayerFit(Layers layers, Calibration calibration, double[] heldOutLoss, int passes) {

  /** The twin surfaces as they are. */
  static LayerFit none(Calibration twin, double[] heldOutLoss, int passes) {
    return new LayerFit(Layers.NONE, twin, heldOutLoss, passes);
  }

  /** Folds the blend's weights into the boosters' layers and into the twin calibration. */
  static LayerFit of(
      Audition audition,
      List<Booster> boosters,
      LayerSample sample,
      int[] labels,
      Calibration twin,
      int passes) {
    double[] weights = audition.best().weights();
    List<Layer> layers = new ArrayList<>();
    for (int i = 0; i < audition.bestLayers(); i++) {
      int series = i % weights.length;
      layers.add(boosters.get(series).layers().get(i / weights.length).times(weights[series]));
    }
    double[] slopes = twin.slopes().clone();
    double[] intercepts = twin.intercepts().clone();
    for (int k = 0; k < labels.length; k++) {
      double prior = labels.length == 2 ? (k - 0.5) * sample.prior()[0] : sample.prior()[k];
      slopes[labels[k]] = 0;
      intercepts[labels[k]] = 0;
      for (int series = 0; series < weights.length; series++) {
        double share = boosters.get(series).recipe().twinShare();
        slopes[labels[k]] += weights[series] * share * twin.slopes()[labels[k]];
        intercepts[labels[k]] +=
            weights[series] * (share * twin.intercepts()[labels[k]] + (1 - share) * prior);
      }
    }
    return new LayerFit(
        new Layers(labels, sample.columns().columns(), List.copyOf(layers)),
        new Calibration(slopes, intercepts, audition.best().noise()),
        audition.losses(),
        passes);
  }
}
