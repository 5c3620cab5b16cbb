package qtsvm.train.layers;

import java.util.stream.IntStream;
import qtsvm.model.Classifier;
import qtsvm.train.layers.bins.Chunker;
import qtsvm.train.rows.Block;
import qtsvm.train.sample.DriverSample;

/**
 * An earlier model as the layers' start. It has not seen the rows, and every series goes on from
 * it.
 *
 * @param sample some of the new rows
 */
public record WarmStart(Classifier model, DriverSample sample) implements Start {
  /** The model's mistakes are measured on this many rows. */
  private static final int ROWS = 2000;

  @Override
  public Chunker.Logits logits() {
    Classifier earlier = model; // Executors get the model, and not the sample.
    return block ->
        IntStream.range(0, block.rows())
            .mapToObj(r -> earlier.raw(block.row(r)))
            .toArray(double[][]::new);
  }

  /** Until layers explain the model's mistakes, the held-out loss takes them all for noise. */
  @Override
  public double share(double ofSurfaces) {
    Mistakes mistakes = new Mistakes();
    for (Block block : sample.head(ROWS).blocks()) {
      for (int r = 0; r < block.rows(); r++) {
        mistakes.add(model.raw(block.row(r)), block.label(r), block.weight(r));
      }
    }
    return Math.min(1, mistakes.maxShare(model.calibration().labels().length, mistakes.rate()));
  }

  @Override
  public boolean knowsEarlierRows() {
    return true;
  }

  /** Where the model is now sure and wrong, the world has changed: that is no noise. */
  @Override
  public double noise(double estimate) {
    return Start.super.noise(Math.min(estimate, model.calibration().noise()));
  }
}
