package qtsvm.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vectors;
import org.junit.jupiter.api.Test;
import qtsvm.spark.internal.passes.BlockReader;
import qtsvm.spark.internal.passes.ClusterRows;
import qtsvm.spark.internal.passes.Tree;
import qtsvm.testing.Checkers;
import qtsvm.testing.Fits;
import qtsvm.testing.Table;
import qtsvm.train.Fit;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.IntegerSums;
import qtsvm.train.rows.Replay;
import qtsvm.train.rows.RunningRows;
import qtsvm.train.settings.Settings;

/** Layers beyond the driver's sample, where each is a pass over cached rows and logits. */
class LayersOnSparkTest {
  private static final Table BOARD = Checkers.board(24_000, 2, 1).flipped(0.1, 1);

  @Test
  void partitionsAndOrderDoNotChangeTheModelAndNoCacheIsLeft() {
    Set<Integer> before = Set.copyOf(Frames.context().getPersistentRDDs().keySet());
    QuadraticTwinSVC estimator =
        Frames.untuned().setLoss("squared").setSampleRows(12_000).setMaxLayers(8);

    QuadraticTwinSVCModel model = estimator.fit(Frames.of(Frames.rows(BOARD), 1));
    QuadraticTwinSVCModel other =
        estimator.setAggregationDepth(2).fit(Frames.of(Frames.rows(BOARD.shuffled(1)), 7));

    Table test = Checkers.board(1000, 2, 2);
    QuadraticTwinSVCModel twin = estimator.setMaxLayers(0).fit(Frames.of(Frames.rows(BOARD), 1));
    assertThat(Frames.accuracy(model, test)).isGreaterThan(Frames.accuracy(twin, test) + 0.05);
    assertThat(model.summary().passes()).isGreaterThan(model.summary().layers());
    for (double[] row : Arrays.copyOf(BOARD.features(), 100)) {
      assertThat(other.predictRaw(Vectors.dense(row)).toArray())
          .containsExactly(model.predictRaw(Vectors.dense(row)).toArray(), within(1e-6));
    }
    assertThat(Frames.context().getPersistentRDDs().keySet()).isEqualTo(before);
  }

  @Test
  void sparkJobsGiveTheModelOfRowsInMemoryAtAJobALayerAndAnotherForTheRefit() {
    Table table = Checkers.board(70_000, 2, 1).flipped(0.1, 1);
    Frames.context().setJobGroup("layers", "");

    QuadraticTwinSVCModel model;
    try {
      model =
          Frames.untuned()
              .setLoss("squared")
              .setC1(1)
              .setSurface("linear")
              .setSampleRows(2000)
              .setMaxLayers(40)
              .fit(Frames.of(Frames.rows(table), 5));
    } finally {
      Frames.context().clearJobGroup();
    }
    Fit local = Fits.fit(table, Fits.quick(40, 2000));

    assertThat(model.summary().description()).contains("on the executors");

    assertThat(Frames.context().statusTracker().getJobIdsForGroup("layers").length)
        .isBetween(40, 120);
    for (double[] row : Arrays.copyOf(BOARD.features(), 100)) {
      assertThat(model.predictRaw(Vectors.dense(row)).toArray())
          .containsExactly(Fits.raw(local.classifier(), row), within(1e-6));
    }
  }

  @Test
  void aPassAppliesOnlyTheNewUpdateUnlessTheStatesWereLost() {
    var reader =
        new BlockReader("features", "label", "", "", "", "", "", Settings.of(draft -> {}), 0);
    try (var blocks =
            new ClusterRows(reader.blocks(Frames.of(Frames.rows(BOARD), 2)), new Tree(2, false));
        var rows = blocks.running(new Adding(), List.of())) {
      for (int step = 1; step <= 5; step++) {
        Adding.APPLIED.set(0);

        assertThat(rows.pass(step, new Total()).array(0))
            .containsExactly(24_000L * step * (step + 1) / 2);
        assertThat(Adding.APPLIED).as("once for each of two chunks").hasValue(2);
        assertThat(logits().toDebugString())
            .as("the lineage")
            .containsOnlyOnce("logits MapPartitionsRDD");
      }

      logits().unpersist(true);
      Adding.APPLIED.set(0);

      assertThat(rows.pass(6, new Total()).array(0)).containsExactly(24_000L * 21);
      assertThat(Adding.APPLIED).hasValue(12);
    }
  }

  private static JavaRDD<?> logits() {
    return Collections.max(
        Frames.context().getPersistentRDDs().values(), (a, b) -> Integer.compare(a.id(), b.id()));
  }

  /** A chunk is its number of rows, and its state is the sum of the updates. */
  private record Adding() implements Replay<Integer, Integer, Integer> {
    static final AtomicInteger APPLIED = new AtomicInteger();

    @Override
    public int chunks() {
      return 2;
    }

    @Override
    public long bytes() {
      return 1 << 24;
    }

    @Override
    public List<Integer> deal(List<Block> blocks, boolean validation, int parts) {
      int rows = blocks.stream().mapToInt(Block::rows).sum();
      return List.of(rows / 2, rows - rows / 2);
    }

    @Override
    public List<Integer> gather(List<Integer> pieces) {
      return List.of(pieces.stream().mapToInt(Integer::intValue).sum());
    }

    @Override
    public long checksum(Integer rows) {
      return rows;
    }

    @Override
    public Integer start(Integer rows) {
      return 0;
    }

    @Override
    public Integer apply(Integer update, Integer rows, Integer state) {
      APPLIED.incrementAndGet();
      return state + update;
    }
  }

  private record Total() implements RunningRows.Sum<Integer, Integer> {
    @Override
    public int[] lengths() {
      return new int[] {1};
    }

    @Override
    public void add(IntegerSums sums, Integer rows, Integer state) {
      sums.array(0)[0] += (long) rows * state;
    }
  }
}
