/** Chooses a layer's tree and its cells' inputs, on the driver's rows. */
package qtsvm.train.layers.trees;
