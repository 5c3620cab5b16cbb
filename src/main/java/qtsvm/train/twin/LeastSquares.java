package qtsvm.train.twin;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.train.rows.Parallel;
import qtsvm.train.settings.Candidate;
import qtsvm.train.twin.objective.Evaluator;
import qtsvm.train.twin.objective.Objective;
import qtsvm.train.twin.objective.SampleEvaluator;

/** The squared loss, s = 1: LSQTSVM, with a ridge. */
record LeastSquares(Candidate candidate) implements TwinLoss {
  @Override
  public Solutions fit(
      SampleEvaluator sample, Evaluator data, @Nullable List<double[]> near, Schedule schedule) {
    int classes = sample.rows().classes();
    List<Objective> objectives =
        IntStream.range(0, classes).mapToObj(k -> Objective.twin(candidate, k, classes)).toList();
    double[] zero = new double[sample.terms().count];
    if (sample.terms().isWide()) {
      return Descent.run(
          data,
          Parallel.map(
              classes,
              k -> new Descent(objectives.get(k), near == null ? zero : near.get(k), schedule)));
    }
    return schedule.exact()
        ? Reweighting.run(
            data,
            objectives.stream().map(each -> new Reweighting.Problem(w -> each, zero)).toList(),
            schedule)
        : Descent.run(
            data,
            Parallel.map(
                objectives, each -> new Descent(each, sample.leastSquares(each), schedule)));
  }
}
