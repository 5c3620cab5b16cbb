/** One pass of boosting over a chunk, which is the same on the driver and on an executor. */
package qtsvm.train.layers.pass;
