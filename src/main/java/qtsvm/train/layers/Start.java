package qtsvm.train.layers;

import java.util.stream.IntStream;
import qtsvm.model.Classifier;
import qtsvm.train.layers.bins.Chunker;

/** What the layers are added to: the twin surfaces, an earlier model, or nothing. */
public interface Start {
  /** The model before any new layer. */
  Classifier model();

  /** That model's logits for the training rows, as new rows would get them. */
  Chunker.Logits logits();

  /** How much of those a series begins with, where it would take this share of the surfaces'. */
  default double share(double ofSurfaces) {
    return ofSurfaces;
  }

  /** The η that training assumes, given the held-out rows' estimate. */
  default double noise(double estimate) {
    return BoostingParams.assumedNoise(estimate);
  }

  /** A model that has not seen the rows, and which every series goes on from. */
  static Start from(Classifier earlier) {
    return new Start() {
      @Override
      public Classifier model() {
        return earlier;
      }

      @Override
      public Chunker.Logits logits() {
        return logitsOf(earlier);
      }

      @Override
      public double share(double ofSurfaces) {
        return 1;
      }

      /** Where the model is now sure and wrong, the world has changed: that is no noise. */
      @Override
      public double noise(double estimate) {
        return Start.super.noise(Math.min(estimate, earlier.calibration().noise()));
      }
    };
  }

  private static Chunker.Logits logitsOf(Classifier model) {
    return block ->
        IntStream.range(0, block.rows())
            .mapToObj(r -> model.raw(block.row(r)))
            .toArray(double[][]::new);
  }
}
