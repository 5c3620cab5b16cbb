package qtsvm.train.layers.trees;

/** Shares the layers between greedy trees and halving ones, by what each kind has gained lately. */
public final class Turns {
  /** Neither kind is given up, since what is left to learn changes. */
  private static final double LEAST_HALVING = 0.1;

  private static final double MOST_HALVING = 0.5;

  private final double[] gains = new double[2];
  private double credit;
  private int kind;

  /** Whether the next tree halves. The first does not, and the second does. */
  public boolean nextHalves() {
    double share = gains[1] > 0 ? MOST_HALVING * Math.pow(gains[1] / gains[0], 2) : MOST_HALVING;
    credit += Math.max(LEAST_HALVING, Math.min(MOST_HALVING, share));
    kind = (int) credit;
    credit -= kind;
    return kind == 1;
  }

  /** Takes note of what the last layer gained. */
  public void record(double gain) {
    gains[kind] = gains[kind] > 0 ? (gains[kind] + gain) / 2 : gain;
  }
}
