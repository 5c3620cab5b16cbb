package qtsvm.verified;

/**
 * What is known of a row's true class before anyone checks it. Neither model has seen the row.
 *
 * @param given the label that the row came with
 * @param byAll by class: its log-probability under a model of the other half of all rows
 * @param byVerified the same, centred, under a model of the verified rows alone; zeros without one
 */
record LabelEvidence(int given, double[] byAll, double[] byVerified) {}
