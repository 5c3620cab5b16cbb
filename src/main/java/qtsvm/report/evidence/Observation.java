package qtsvm.report.evidence;

import java.io.Serializable;
import java.util.Arrays;
import qtsvm.model.Classifier;
import qtsvm.model.FeatureRow;

/**
 * One labelled row and the model's answer.
 *
 * @param row its place in the data, from 1
 * @param raw one logit for each class
 * @param indices the features that are not 0, in ascending order
 * @param values those features, in the user's units
 */
public record Observation(
    long row, int label, int prediction, double[] raw, int[] indices, double[] values)
    implements Serializable {

  public FeatureRow features(Classifier classifier) {
    return FeatureRow.sparse(classifier.features(), indices, values);
  }

  public double feature(int index) {
    int at = Arrays.binarySearch(indices, index);
    return at < 0 ? 0 : values[at];
  }

  /** The likeliest class, whatever the thresholds. */
  int likeliest() {
    return Classifier.argmax(raw);
  }

  /** A place in a fixed random order of the rows: SplitMix64's finaliser, which has no ties. */
  long randomKey() {
    long mixed = row * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
