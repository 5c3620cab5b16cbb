package qtsvm.verified;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.Calibration;
import qtsvm.model.Classifier;
import qtsvm.train.rows.Block;

/**
 * The models whose scores are a row's {@link LabelEvidence}.
 *
 * @param halves one for each half of the rows, fitted to the other half
 * @param labelsByHalf the labels that the rows of each half came with, or were verified to have
 * @param ofVerified fitted to the verified rows alone; null if those are too few
 */
record CrossFitModels(
    List<Classifier> halves, BitSet[] labelsByHalf, @Nullable Classifier ofVerified)
    implements Serializable {
  /** Keeps a wildly confident score from outweighing everything else. */
  private static final double LEAST_PROBABILITY = 1e-3;

  /** Even where a fit saw no noise, a label is not beyond doubt. */
  private static final double LEAST_NOISE = 0.01;

  /** Which half a row is in. Copies of a row are in one, and so is a group. */
  static int half(Block block, int row) {
    return part(block, row, 2);
  }

  /** A row's place among so many parts, unrelated to a fit's own uses of its hash. */
  static int part(Block block, int row, int parts) {
    return new SplittableRandom(block.group(row) + parts).nextInt(parts);
  }

  CrossFitModels with(@Nullable Classifier otherOfVerified) {
    return new CrossFitModels(halves, labelsByHalf, otherOfVerified);
  }

  /** The share of the labels that a plain fit takes for drawn at random. */
  double noise() {
    return Math.max(
        LEAST_NOISE,
        halves.stream().mapToDouble(half -> half.calibration().noise()).average().orElseThrow());
  }

  /** False for a class so rare that the row's model never met it, and so cannot judge it. */
  boolean knowsLabel(Block block, int row) {
    return labelsByHalf[1 - half(block, row)].get(block.givenLabel(row));
  }

  LabelEvidence evidence(Block block, int row) {
    double[] byAll = logProbabilities(halves.get(half(block, row)), block, row);
    return new LabelEvidence(
        block.givenLabel(row),
        byAll,
        ofVerified == null ? new double[byAll.length] : centred(ofVerified, block, row));
  }

  /** A class that no verified row has is neither favoured nor ruled out. */
  private static double[] centred(Classifier model, Block block, int row) {
    double[] logs = logProbabilities(model, block, row);
    double mean =
        IntStream.range(0, logs.length)
            .filter(k -> knows(model, k))
            .mapToDouble(k -> logs[k])
            .average()
            .orElseThrow();
    Arrays.setAll(logs, k -> knows(model, k) ? logs[k] - mean : 0);
    return logs;
  }

  private static double[] logProbabilities(Classifier model, Block block, int row) {
    double[] logs = Calibration.softmax(model.raw(block.row(row)));
    Arrays.setAll(logs, k -> Math.log(logs[k] + LEAST_PROBABILITY / logs.length));
    return logs;
  }

  private static boolean knows(Classifier model, int label) {
    return model.calibration().intercepts()[label] != Calibration.ABSENT;
  }
}
