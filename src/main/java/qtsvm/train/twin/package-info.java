/**
 * The losses, their starts and the reweighting loop. {@link qtsvm.train.twin.Reweighting} is the
 * paper's Algorithm 1.
 */
package qtsvm.train.twin;
