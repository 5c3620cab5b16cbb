/** What the layers minimise, and its derivatives on a chunk of rows. */
package qtsvm.train.layers.loss;
