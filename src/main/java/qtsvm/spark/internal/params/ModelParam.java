package qtsvm.spark.internal.params;

import org.apache.spark.ml.param.Param;

/**
 * The param {@code initialModel}. Being a param, it follows its estimator through {@code copy}. The
 * estimator's writer saves its value in a directory of the same name, and not in the metadata.
 */
public final class ModelParam extends Param<Object> {
  public static final String NAME = "initialModel";
  private static final long serialVersionUID = 1L;

  public ModelParam(String uid) {
    super(uid, NAME, "An earlier model to go on from.");
  }

  @Override
  public String jsonEncode(Object value) {
    throw new UnsupportedOperationException(
        "a grid over initialModel cannot be saved: set it on the estimator, or save the best model");
  }
}
