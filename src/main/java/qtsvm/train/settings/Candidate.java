package qtsvm.train.settings;

import qtsvm.train.settings.Settings.Init;
import qtsvm.train.settings.Settings.Loss;

/** One value for each of the settings that the search may choose. */
public record Candidate(Loss loss, Init init, double c1, double c2, double quadraticScale) {}
