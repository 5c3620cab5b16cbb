/**
 * Trains the layers: trees of cells with a quadric in each, added one at a time to the twin
 * surfaces' logits. {@link qtsvm.train.layers.LayerStage} is the way in, and docs/method.md has the
 * method. Nothing here knows Spark, and nothing here is supported API.
 */
package qtsvm.train.layers;
