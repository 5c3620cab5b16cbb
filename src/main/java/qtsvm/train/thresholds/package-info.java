/** Chooses the thresholds that a metric asks for, from held-out rows. */
package qtsvm.train.thresholds;
