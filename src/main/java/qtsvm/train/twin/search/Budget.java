package qtsvm.train.twin.search;

import java.util.ArrayList;
import java.util.List;
import qtsvm.train.sample.ScaledSample;
import qtsvm.train.settings.Candidate;
import qtsvm.train.settings.Settings;
import qtsvm.train.terms.Cost;
import qtsvm.train.twin.AdaptiveCap;
import qtsvm.train.twin.CappedHinge;
import qtsvm.train.twin.FixedCap;
import qtsvm.train.twin.TwinLoss;

/** What the opening of a search on these rows can afford, in the units of {@link Cost}. */
record Budget(ScaledSample sample, boolean frugal, Settings settings) {
  /** The opening takes as many folds as hold this many rows. */
  private static final int OPENING_ROWS = 1500;

  private static final double WORK = 2e10;

  private static final int FINALISTS = 8;

  // Wide data needs many rows to tell ridges apart, so it spends on rows rather than on folds.
  private static final double WIDE_WORK = 8e10;
  private static final int WIDE_OPENING_ROWS = 400;
  private static final int FEW_FINALISTS = 4;

  // Layers mend what a slightly worse start misses.
  private static final double FRUGAL_SHARE = 0.25;
  private static final int FRUGAL_OPENING_ROWS = 800;
  private static final int FRUGAL_ROWS = 5000;

  /** Below this many rows, the search leaves out paths rather than rows. */
  private static final int LEAST_ROWS = 2000;

  /** On how many of these folds every candidate runs. */
  int opening(int rows, int folds) {
    return (int)
        Math.min(
            folds,
            Math.ceil(
                (double)
                        (isWide() ? WIDE_OPENING_ROWS : frugal ? FRUGAL_OPENING_ROWS : OPENING_ROWS)
                    * folds
                    / rows));
  }

  /** How many candidates go on from the opening. Each further fold halves them. */
  int finalists() {
    return isWide() || frugal ? FEW_FINALISTS : FINALISTS;
  }

  /** How many of the rows the first two paths can afford. */
  int rows(List<List<Candidate>> paths) {
    int rows = frugal && !isWide() ? Math.min(FRUGAL_ROWS, sample.rows()) : sample.rows();
    List<List<Candidate>> first = paths.subList(0, Math.min(2, paths.size()));
    while (rows > LEAST_ROWS && !allows(first, rows)) {
      rows = Math.max(LEAST_ROWS, rows * 3 / 4);
    }
    return rows;
  }

  /** The first path, and each further one that all the rows can still afford. */
  List<List<Candidate>> paths(List<List<Candidate>> paths) {
    List<List<Candidate>> affordable = new ArrayList<>(paths.subList(0, 1));
    for (List<Candidate> path : paths.subList(1, paths.size())) {
      affordable.add(path);
      if (!allows(affordable, sample.rows())) {
        affordable.remove(path);
      }
    }
    return affordable;
  }

  private boolean allows(List<List<Candidate>> paths, int rows) {
    Cost training = sample.cost().withRows(rows - (double) rows / sample.folds());
    double work =
        paths.stream()
            .flatMap(List::stream)
            .map(candidate -> TwinLoss.of(candidate, settings))
            .mapToDouble(
                loss ->
                    loss.fitted(sample.classes()).length * work(loss, training)
                        + 2000 * training.rows())
            .sum();
    return opening(rows, sample.folds()) * work
        <= (isWide() ? WIDE_WORK : WORK) * (frugal ? FRUGAL_SHARE : 1);
  }

  private boolean isWide() {
    return sample.terms().isWide();
  }

  /** Roughly the work of one function's fit. */
  private static double work(TwinLoss loss, Cost cost) {
    if (loss instanceof CappedHinge) {
      return 1.5 * cost.system() + 20 * cost.pass();
    }
    if (loss instanceof AdaptiveCap) {
      return 7 * cost.system() + 30 * cost.pass();
    }
    if (loss instanceof FixedCap) {
      return 10 * (cost.system() + 2 * cost.pass());
    }
    return cost.factoring() + (cost.terms().isWide() ? 20 : 4) * cost.pass();
  }
}
