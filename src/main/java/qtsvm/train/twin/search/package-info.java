/**
 * The search for settings, its budget, cross-validation and calibration. {@link
 * qtsvm.train.twin.search.TwinStage} is the way in.
 */
package qtsvm.train.twin.search;
