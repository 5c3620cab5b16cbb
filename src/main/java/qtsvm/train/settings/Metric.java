package qtsvm.train.settings;

/** What the predicted label should be best at. It moves the thresholds, never the probabilities. */
public enum Metric {
  ACCURACY,
  BALANCED_ACCURACY,
  F1
}
