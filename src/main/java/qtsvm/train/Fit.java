package qtsvm.train;

import qtsvm.model.Classifier;
import qtsvm.train.twin.search.TwinReport;

/**
 * A trained model, and how it came about.
 *
 * @param heldOutLoss after 0, 1, ... layers, as far as they were tried
 * @param thresholds what the metric chose; empty for accuracy
 * @param account what was fitted and why, in sentences
 */
public record Fit(
    Classifier classifier,
    TwinReport report,
    double[] heldOutLoss,
    double[] thresholds,
    String account) {}
