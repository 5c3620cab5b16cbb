package qtsvm.train.twin;

/** When a descent takes a new Gram matrix, and whether that must hold every row. */
final class GramClock {
  private static final int STEPS_BEFORE_EXACT = 40;

  private final int stepsPerGram;
  private boolean exact;
  private boolean exactHere;
  private int age;

  GramClock(Schedule schedule) {
    this.stepsPerGram = schedule.stepsPerGram();
    this.exact = schedule.exact();
  }

  /**
   * Whether the next step should bring a new matrix. Near the end, one would hardly repay its cost.
   */
  boolean isDue(boolean nearEnd) {
    return age + 1 >= (nearEnd && !exact ? 2L : 1L) * stepsPerGram;
  }

  /** Whether matrices hold every row from now on. */
  boolean isExact() {
    return exact;
  }

  /** Notes a reading that was accepted after this many steps, with or without a new matrix. */
  void tick(int steps, boolean renewed) {
    age = renewed ? 0 : age + 1;
    exactHere = renewed && exact;
    exact |= steps >= STEPS_BEFORE_EXACT;
  }

  /** Turns to exact matrices, and returns whether the present one was any less. */
  boolean turnExact() {
    exact = true;
    return !exactHere;
  }
}
