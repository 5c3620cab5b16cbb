package qtsvm.train.twin;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import qtsvm.train.sample.ScaledSample;
import qtsvm.train.sample.TrainingSet;
import qtsvm.train.settings.Settings;
import qtsvm.train.settings.Settings.Solver;
import qtsvm.train.terms.Cost;
import qtsvm.train.twin.objective.SampleEvaluator;

/**
 * How far to reweight, and with which Gram matrices.
 *
 * @param exact whether every Gram matrix must hold every row
 * @param stepsPerGram how many steps one Gram matrix steers
 * @param preview where passes are dear, what tries each step first; else null
 */
public record Schedule(
    int maxSteps, double tol, boolean exact, int stepsPerGram, @Nullable StepPreview preview) {
  /** A sample steers well only with this many rows for each term. */
  private static final int ROWS_PER_TERM = 4;

  /**
   * Exact Gram matrices are worth their cost up to this much work, in the units of {@link Cost}.
   */
  private static final double CHEAP_GRAM = 1e9;

  /**
   * Chance alone moves the objective by about terms / rows of itself. A step that gains this share
   * of that changes next to no prediction.
   */
  private static final double SHARE_OF_CHANCE = 0.5;

  /**
   * With other rows, a hinge's scores would differ by about this many times terms / rows of their
   * variance. A step that changes them less is not taken, up to the share below.
   */
  private static final double TURN_OF_CHANCE = 10;

  private static final double WIDEST_TURN = 2.5e-3;

  /** From this many rows on, passes are too dear to spend on smaller gains. */
  private static final double MANY_ROWS = 200_000;

  /**
   * The widest default tolerance, and that of wide data, whose last digits would take most passes.
   */
  private static final double WIDEST_TOL = 1e-4;

  /** Enough for a wide surface that only starts layers, if they read every feature themselves. */
  private static final double START_TOL = 1e-2;

  /** A schedule with no preview. */
  public Schedule(int maxSteps, double tol, boolean exact, int stepsPerGram) {
    this(maxSteps, tol, exact, stepsPerGram, null);
  }

  /** For rows on the driver: a new Gram matrix whenever the steps have cost as much as one. */
  public static Schedule on(ScaledSample rows, int maxSteps, double tol) {
    Cost cost = rows.cost();
    return rows.terms().isWide()
        ? new Schedule(maxSteps, tol, true, 3)
        : new Schedule(maxSteps, tol, false, (int) Math.ceil(cost.system() / cost.pass()));
  }

  /** For the final fit, on all rows. */
  public static Schedule of(TrainingSet set, TwinLoss loss, Settings settings) {
    if (settings.solver() == Solver.EXACT || !loss.allowsSampling()) {
      return new Schedule(
          settings.maxIter(), requireNonNullElse(settings.tol(), Settings.DEFAULT_TOL), true, 1);
    }
    double tol = requireNonNullElse(settings.tol(), defaultTol(set));
    if (set.sample().complete() || set.terms().isWide()) {
      return on(set.onDriver(), settings.maxIter(), tol);
    }
    Cost sample = set.onDriver().cost();
    Cost all = sample.withRows(set.samples().distinctRows());
    boolean exact =
        settings.solver() == Solver.AUTO
            && (all.gram() <= CHEAP_GRAM || sample.rows() < ROWS_PER_TERM * set.terms().count);
    double system = exact ? all.gram() + all.factoring() : sample.system();
    int stepsPerGram = (int) Math.ceil(system / all.pass()) + (exact ? 0 : 4);
    // One function's scale and offset are all that calibration can mend.
    boolean mended = settings.calibrate() && loss.fitted(set.onDriver().classes()).length == 1;
    double byChance = Math.min(WIDEST_TURN, TURN_OF_CHANCE * set.terms().count / all.rows());
    double leastTurn = mended && settings.tol() == null ? byChance : 0;
    StepPreview preview =
        all.rows() >= MANY_ROWS
            ? new StepPreview(new SampleEvaluator(set.onDriver()), leastTurn)
            : null;
    return new Schedule(settings.maxIter(), tol, exact, stepsPerGram, preview);
  }

  private static double defaultTol(TrainingSet set) {
    if (set.terms().isWide()) {
      return set.isOnlyAStart() ? START_TOL : WIDEST_TOL;
    }
    double rows = set.samples().distinctRows();
    double statistical =
        set.frugal() || rows >= MANY_ROWS ? SHARE_OF_CHANCE * set.terms().count / rows : 0;
    return Math.max(Settings.DEFAULT_TOL, Math.min(WIDEST_TOL, statistical));
  }
}
