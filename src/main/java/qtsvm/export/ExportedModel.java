package qtsvm.export;

import qtsvm.model.Classifier;
import qtsvm.table.prepare.Preparation;

/**
 * Everything between a row of the user's columns and the user's label.
 *
 * @param thresholds one for each class, as in Spark; none to predict the likeliest class
 */
public record ExportedModel(Preparation preparation, Classifier classifier, double[] thresholds) {

  /** Refuses parts that do not belong together. */
  public ExportedModel {
    requireEqual("features", preparation.width(), classifier.features());
    requireEqual("labels", preparation.labels().size(), classifier.classes());
    if (thresholds.length > 0) {
      requireEqual("thresholds", thresholds.length, classifier.classes());
    }
  }

  private static void requireEqual(String what, int actual, int expected) {
    if (actual != expected) {
      throw new IllegalArgumentException(
          "the model is damaged, since it has %s %s where its classifier has %s: export it again"
              .formatted(actual, what, expected));
    }
  }
}
