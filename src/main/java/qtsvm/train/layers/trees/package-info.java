/** Histograms, split finding, and trees that grow by a level a pass. */
package qtsvm.train.layers.trees;
