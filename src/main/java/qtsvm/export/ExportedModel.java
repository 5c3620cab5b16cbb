package qtsvm.export;

import qtsvm.model.Classifier;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;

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
    preparation.inputs().forEach(ExportedModel::requireFill);
    if (thresholds.length > 0) {
      requireEqual("thresholds", thresholds.length, classifier.classes());
    }
  }

  private static void requireFill(Input input) {
    if ((input instanceof Input.Numeric numeric && Double.isInfinite(numeric.fill()))
        || (input instanceof Input.Categorical words
            && (words.fill() < 0 || words.fill() >= words.categories().size()))) {
      throw damaged("column " + Text.quote(input.name()) + " cannot be filled as it says");
    }
  }

  private static void requireEqual(String what, int actual, int expected) {
    if (actual != expected) {
      throw damaged("it has %s %s where its classifier has %s".formatted(actual, what, expected));
    }
  }

  private static IllegalArgumentException damaged(String how) {
    return new IllegalArgumentException("the model is damaged, since " + how + ": export it again");
  }
}
