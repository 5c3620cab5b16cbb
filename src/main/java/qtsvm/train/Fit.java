package qtsvm.train;

import qtsvm.model.Classifier;
import qtsvm.train.twin.search.TwinReport;

/**
 * A trained model, and how it came about.
 *
 * @param heldOutLoss after 0, 1, ... layers, as far as they were tried
 */
public record Fit(Classifier classifier, TwinReport report, double[] heldOutLoss) {}
