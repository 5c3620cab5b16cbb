package qtsvm.spark;

import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;

/** Keeps in {@link TableClassifier} the descriptor of {@code fit} that compiled programs call. */
interface PipelineEstimator {
  PipelineModel fit(Dataset<?> dataset);
}
