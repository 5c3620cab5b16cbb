package qtsvm.train.twin.objective;

import java.io.Serializable;

/** What a residual r = w·z - t costs, and the weight s that a reweighting step gives its row. */
public sealed interface Penalty extends Serializable {
  /** r² / 2, with s = 1. */
  Penalty SQUARED = new Rounded(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0);

  double cost(double residual);

  double weight(double residual);

  boolean isCapped(double residual);

  /** The same without its cap. */
  Penalty uncapped();

  /**
   * Capped L1 with a rounded bottom: r² / 2 up to the knee, linear up to the cap, and flat beyond.
   * Then s = min(1, knee / abs(r)) inside the cap and 0 beyond it.
   *
   * @param freeSide 0, or for the hinge the sign of the residuals that cost nothing
   */
  record Rounded(double knee, double cap, int freeSide) implements Penalty {
    @Override
    public double cost(double residual) {
      double size = size(residual);
      double inside = size < cap ? size : cap;
      double curved = inside < knee ? inside : knee;
      return curved * (inside - 0.5 * curved);
    }

    @Override
    public double weight(double residual) {
      double size = size(residual);
      if (size > cap || (size == 0 && freeSide != 0)) {
        return 0;
      }
      return size <= knee ? 1 : knee / size;
    }

    @Override
    public boolean isCapped(double residual) {
      return size(residual) > cap;
    }

    @Override
    public Penalty uncapped() {
      return new Rounded(knee, Double.POSITIVE_INFINITY, freeSide);
    }

    private double size(double residual) {
      double size = Math.abs(residual);
      return freeSide == 0 ? size : 0.5 * (size - freeSide * residual);
    }
  }

  /**
   * The paper's min(abs(r), ε), with s = 1 / abs(r) inside the cap and s = ε beyond it.
   *
   * @param floor the least abs(r) that is divided by
   */
  record Fixed(double cap, double floor) implements Penalty {
    @Override
    public double cost(double residual) {
      return Math.min(Math.abs(residual), cap);
    }

    @Override
    public double weight(double residual) {
      return isCapped(residual) ? cap : 1 / Math.max(Math.abs(residual), floor);
    }

    @Override
    public boolean isCapped(double residual) {
      return Math.abs(residual) > cap;
    }

    @Override
    public Penalty uncapped() {
      return new Fixed(Double.POSITIVE_INFINITY, floor);
    }
  }
}
