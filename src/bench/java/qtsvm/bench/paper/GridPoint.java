package qtsvm.bench.paper;

import qtsvm.train.settings.Settings.Init;

/** A point of the paper's grid: the powers of ten of c1 and of c2 (LSQTSVM's C), and a start. */
record GridPoint(int c1Power, int c2Power, Init start) {
  /** The powers run from minus this to this. */
  static final int LIMIT = 5;

  static GridPoint fromNumbers(double[] numbers) {
    return new GridPoint((int) numbers[0], (int) numbers[1], Init.values()[(int) numbers[2]]);
  }

  double[] toNumbers() {
    return new double[] {c1Power, c2Power, start.ordinal()};
  }

  double c1() {
    return Math.pow(10, c1Power);
  }

  double c2() {
    return Math.pow(10, c2Power);
  }

  /** Whether the two have the same start, and are one power of ten apart at most. */
  boolean touches(GridPoint other) {
    return start == other.start
        && Math.abs(c1Power - other.c1Power) <= 1
        && Math.abs(c2Power - other.c2Power) <= 1;
  }
}
