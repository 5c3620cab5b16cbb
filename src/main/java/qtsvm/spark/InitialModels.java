package qtsvm.spark;

import org.apache.spark.ml.PipelineModel;

/** What the param {@code initialModel} may hold. */
final class InitialModels {
  private InitialModels() {}

  static QuadraticTwinSVCModel classifier(Object value) {
    if (value instanceof QuadraticTwinSVCModel model) {
      return model;
    }
    throw new IllegalArgumentException(
        "initialModel must be a QuadraticTwinSVCModel, but is " + value);
  }

  static PipelineModel pipeline(Object value) {
    if (value instanceof PipelineModel model
        && model.stages().length == 3
        && model.stages()[0] instanceof ColumnPreparer
        && model.stages()[1] instanceof QuadraticTwinSVCModel) {
      return model;
    }
    throw new IllegalArgumentException(
        "initialModel must be a model that TableClassifier fitted, but is " + value);
  }

  /** Refuses a model of another shape, as far as the schema tells: below 1 is unknown. */
  static void check(QuadraticTwinSVCModel model, int features, int classes) {
    if (features > 0 && features != model.numFeatures()) {
      throw new IllegalArgumentException(
          "initialModel takes %d features, but the data has %d: give it the same, or fit anew"
              .formatted(model.numFeatures(), features));
    }
    if (classes > model.numClasses()) {
      throw new IllegalArgumentException(
          "initialModel knows %d classes, but the data has %d: give it the same, or fit anew"
              .formatted(model.numClasses(), classes));
    }
  }
}
