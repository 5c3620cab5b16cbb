package qtsvm.train.twin.search;

import qtsvm.model.Calibration;
import qtsvm.model.TwinModel;

/**
 * What the twin stage gives. Classes are numbered by label throughout.
 *
 * @param outOfFold for rows of the sample that are not wild, though beyond the sample wide data has
 *     them for only some; none without calibration, or with too few rows for folds
 */
public record TwinFit(
    TwinModel model, Calibration calibration, TwinReport report, HeldOutScores outOfFold) {}
