package qtsvm.train.twin.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import qtsvm.train.sample.DriverSample;
import qtsvm.train.sample.ScaledSample;
import qtsvm.train.sample.TrainingSet;
import qtsvm.train.settings.Candidate;
import qtsvm.train.settings.Settings;

/**
 * Chooses the settings that the user left unset, by a race on the sample's folds. Every path is
 * walked on the opening folds, each candidate starting from its neighbour, until it clearly gets
 * worse. The further folds are for those still near the leader.
 */
final class Search {

  /** A candidate this many standard errors behind is hopeless. */
  private static final double HOPELESS = 2;

  private static final Comparator<Contender> BEST_FIRST =
      Comparator.comparingDouble(Contender::error);

  /** All that was tried, the winner first, and on how many rows. */
  record Result(List<Contender> ranking, int rows) {
    Contender winner() {
      return ranking.get(0);
    }
  }

  private final List<Split> splits;
  private final Settings settings;
  private final int classes;

  private Search(List<Split> splits, Settings settings) {
    this.splits = splits;
    this.settings = settings;
    this.classes = splits.get(0).training().classes();
  }

  /**
   * Searches on as much of the sample as the budget allows, judged by validation rows or else by
   * folds.
   */
  static Result run(
      List<List<Candidate>> paths,
      TrainingSet set,
      @Nullable ScaledSample validation,
      Settings settings,
      Consumer<String> progress) {
    DriverSample head =
        set.sample().head(new Budget(set.onDriver(), set.frugal(), settings).rows(paths));
    progress.accept("choosing settings on %d rows".formatted(head.size()));
    ScaledSample rows = set.subset(head);
    List<Split> splits =
        validation == null ? Split.byFolds(set, rows) : List.of(new Split(rows, validation));
    Budget budget = new Budget(rows, set.frugal(), settings);
    return new Search(splits, settings).race(budget.paths(paths), budget);
  }

  private Result race(List<List<Candidate>> paths, Budget budget) {
    int rows = budget.sample().rows();
    int opening = budget.opening(rows, splits.size());
    List<Contender> running =
        Split.map(splits, paths.size(), i -> walk(paths.get(i), opening)).stream()
            .flatMap(List::stream)
            .sorted(BEST_FIRST)
            .toList();
    List<Contender> dropped = new ArrayList<>();
    for (int fold = opening, places = budget.finalists();
        fold < splits.size();
        fold++, places /= 2) {
      Contender leader = running.get(0);
      List<Contender> kept =
          running.stream()
              .filter(contender -> contender.behind(leader) < HOPELESS)
              .limit(Math.max(1, places))
              .toList();
      if (kept.size() == 1) {
        break;
      }
      dropped.addAll(0, running.stream().filter(other -> !kept.contains(other)).toList());
      running =
          Split.map(splits, kept.size(), i -> withNextFold(kept.get(i))).stream()
              .sorted(BEST_FIRST)
              .toList();
    }
    dropped.addAll(0, running);
    return new Result(dropped, rows);
  }

  private List<Contender> walk(List<Candidate> path, int opening) {
    List<Contender> walked = new ArrayList<>();
    for (Candidate candidate : path) {
      Contender last = walked.isEmpty() ? null : walked.get(walked.size() - 1);
      List<SplitFit> results =
          Split.map(
              splits,
              opening,
              fold ->
                  SplitFit.of(
                      splits.get(fold),
                      candidate,
                      last == null ? null : last.folds().get(fold).functions(),
                      settings));
      Contender contender = Contender.of(candidate, results, classes);
      walked.add(contender);
      if (contender.behind(walked.stream().min(BEST_FIRST).orElseThrow()) > HOPELESS) {
        break;
      }
    }
    return walked;
  }

  /** From a cold start, since the other folds' solutions have seen this one's held-out rows. */
  private Contender withNextFold(Contender contender) {
    List<SplitFit> results = new ArrayList<>(contender.folds());
    results.add(SplitFit.of(splits.get(results.size()), contender.candidate(), null, settings));
    return Contender.of(contender.candidate(), results, classes);
  }
}
