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
import qtsvm.testing.Table;
import qtsvm.train.rows.Block;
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
  void aPassAppliesOnlyTheNewUpdateUnlessTheLogitsWereLost() {
    var reader = new BlockReader("features", "label", "", "", "", Settings.of(draft -> {}), 0);
    try (var blocks =
            new ClusterRows(reader.blocks(Frames.of(Frames.rows(BOARD), 2)), new Tree(2, false));
        var rows = blocks.running(new Adding())) {
      for (int step = 1; step <= 5; step++) {
        rows.update(step);
        Adding.APPLIED.set(0);

        assertThat(rows.sum(new Total())).isEqualTo(24_000.0 * step * (step + 1) / 2);
        assertThat(Adding.APPLIED).as("once for each of two chunks").hasValue(2);
        assertThat(logits().toDebugString())
            .as("the lineage")
            .containsOnlyOnce("logits MapPartitionsRDD");
      }

      logits().unpersist(true);
      Adding.APPLIED.set(0);

      assertThat(rows.sum(new Total())).isEqualTo(24_000.0 * 15);
      assertThat(Adding.APPLIED).hasValue(10);
    }
  }

  private static JavaRDD<?> logits() {
    return Collections.max(
        Frames.context().getPersistentRDDs().values(), (a, b) -> Integer.compare(a.id(), b.id()));
  }

  /** A chunk is its number of rows, and an update is added to every row. */
  private record Adding() implements Replay<Integer, Integer> {
    static final AtomicInteger APPLIED = new AtomicInteger();

    @Override
    public int chunkRows() {
      return BOARD.size();
    }

    @Override
    public Integer pack(List<Block> blocks) {
      return blocks.stream().mapToInt(Block::rows).sum();
    }

    @Override
    public double[][] start(Integer rows) {
      return new double[1][rows];
    }

    @Override
    public void apply(Integer update, Integer rows, double[][] logits) {
      APPLIED.incrementAndGet();
      Arrays.setAll(logits[0], r -> logits[0][r] + update);
    }
  }

  private record Total() implements RunningRows.Sum<Integer, Double> {
    @Override
    public Double of(Integer rows, double[][] logits) {
      return Arrays.stream(logits[0]).sum();
    }

    @Override
    public Double merge(Double left, Double right) {
      return left + right;
    }

    @Override
    public long resultBytes() {
      return Double.BYTES;
    }
  }
}
