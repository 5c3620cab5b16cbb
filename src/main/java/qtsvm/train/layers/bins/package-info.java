/** Chooses the layers' columns and their bins, and holds rows as those bins: a byte for a value. */
package qtsvm.train.layers.bins;
