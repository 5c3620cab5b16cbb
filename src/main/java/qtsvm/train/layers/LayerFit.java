package qtsvm.train.layers;

import qtsvm.model.Classifier;

/**
 * What the layers' stage gives.
 *
 * @param heldOutLoss after 0, 1, ... new layers, as far as they were tried
 * @param histograms of held-out probabilities, for {@code Thresholds}; empty unless layers were
 *     kept and these were asked for
 * @param passes over the data
 * @param account what was done and why, in sentences
 */
public record LayerFit(
    Classifier model, double[] heldOutLoss, double[] histograms, int passes, String account) {}
