package qtsvm.train.layers;

import qtsvm.model.Classifier;
import qtsvm.train.layers.bins.Chunker;

/** What the layers are added to: the twin surfaces, an earlier model, or nothing. */
public interface Start {
  /** The model before any new layer. */
  Classifier model();

  /** That model's logits for the training rows, as new rows would get them. */
  Chunker.Logits logits();

  /** How much of those a series begins with, where it would take this share of the surfaces'. */
  double share(double ofSurfaces);

  /** Whether it has learnt from rows before these, which are then only the newest. */
  default boolean knowsEarlierRows() {
    return false;
  }

  /** The η that training assumes, given the held-out rows' estimate. */
  default double noise(double estimate) {
    return BoostingParams.assumedNoise(estimate);
  }
}
