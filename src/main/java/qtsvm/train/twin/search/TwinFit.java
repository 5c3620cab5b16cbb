package qtsvm.train.twin.search;

import java.util.List;
import qtsvm.model.Calibration;
import qtsvm.model.TwinModel;

/**
 * What the twin stage gives. Classes are numbered by label throughout.
 *
 * @param calibrating the held-out scores that the calibration was fitted to, if any
 * @param outOfFold where the sample is all the rows and new ones will differ from them: the scores
 *     of those that are not wild. Otherwise none
 * @param byFold where the model would flatter other rows: for each {@code Holdout.part}, the
 *     surfaces that were fitted without it. Otherwise none
 */
public record TwinFit(
    TwinModel model,
    Calibration calibration,
    TwinReport report,
    HeldOutScores calibrating,
    HeldOutScores outOfFold,
    List<TwinModel> byFold) {}
