package qtsvm.spark.internal.passes;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import qtsvm.spark.Parcel;
import qtsvm.spark.internal.SparkInternals;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.Replay;
import qtsvm.train.rows.RunningRows;

/**
 * Chunks cached across a cluster, with their running logits cached beside them.
 *
 * <p>Each pass makes a new RDD of logits. Its lineage is only the chunks: a task takes the last
 * pass's logits from the cache if they are there, and otherwise replays the broadcast updates. So
 * the lineage never grows, and a lost executor costs one replay of its partitions.
 */
final class ClusterLogits<C, U> implements RunningRows<C, U> {
  private static final StorageLevel LEVEL = StorageLevel.MEMORY_AND_DISK();

  /**
   * A chunk, or its logits.
   *
   * @param rows a hash of the rows in their order, which a recomputed partition need not keep
   */
  private record Stamped<T>(long rows, T value) implements Serializable {}

  private final JavaSparkContext context;
  private final LongFunction<Tree.Shape> shape;
  private final Broadcast<Parcel<Replay<C, U>>> replay;
  private final JavaRDD<Parcel<Stamped<C>>> chunks;
  private final List<Broadcast<Parcel<U>>> updates = new ArrayList<>();
  private @Nullable JavaRDD<Parcel<Stamped<double[][]>>> logits;

  /** How many of the updates those logits hold. */
  private int applied;

  ClusterLogits(
      JavaRDD<Parcel<Block>> blocks, Replay<C, U> replay, LongFunction<Tree.Shape> shape) {
    this.context = JavaSparkContext.fromSparkContext(blocks.context());
    this.shape = shape;
    this.replay = context.broadcast(new Parcel<>(replay));
    this.chunks = pack(blocks, this.replay).setName("QuadraticTwinSVC bins").persist(LEVEL);
  }

  @Override
  public void update(U update) {
    updates.add(context.broadcast(new Parcel<>(update)));
  }

  @Override
  public <S> S sum(Sum<C, S> sum) {
    JavaRDD<Parcel<Stamped<double[][]>>> earlier = logits;
    var advance =
        new Advance<>(replay, List.copyOf(updates), earlier == null ? -1 : earlier.id(), applied);
    JavaRDD<Parcel<Stamped<double[][]>>> latest =
        chunks.mapPartitionsWithIndex(advance::logits, true);
    logits = latest.setName("QuadraticTwinSVC logits").persist(LEVEL);
    applied = updates.size();
    try {
      return aggregate(chunks, latest, advance, sum, shape.apply(sum.resultBytes()));
    } finally {
      release(earlier);
    }
  }

  @Override
  public void close() {
    release(logits);
    release(chunks);
    if (!context.sc().isStopped()) {
      updates.forEach(Broadcast::destroy);
      replay.destroy();
    }
  }

  private void release(@Nullable JavaRDD<?> rdd) {
    // A stopped context has dropped the cache, and its complaint would hide why the fit failed.
    if (rdd != null && !context.sc().isStopped()) {
      rdd.unpersist(false);
    }
  }

  private static <C, U> JavaRDD<Parcel<Stamped<C>>> pack(
      JavaRDD<Parcel<Block>> blocks, Broadcast<Parcel<Replay<C, U>>> replay) {
    return blocks
        .map(Parcel::content)
        .mapPartitions(
            rest ->
                draining(
                    rest,
                    () -> {
                      List<Block> taken = replay.value().content().take(rest);
                      C chunk = replay.value().content().pack(taken);
                      return new Parcel<>(new Stamped<>(stamp(taken), chunk));
                    }));
  }

  private static <C, U, S> S aggregate(
      JavaRDD<Parcel<Stamped<C>>> chunks,
      JavaRDD<Parcel<Stamped<double[][]>>> logits,
      Advance<C, U> advance,
      Sum<C, S> sum,
      Tree.Shape shape) {
    // A list of at most one sum, since Spark ships the zero value with every task.
    return chunks
        .zipPartitions(
            logits,
            (left, right) ->
                draining(
                    left,
                    () -> {
                      Stamped<C> chunk = left.next().content();
                      double[][] current =
                          next(right, chunk).orElseGet(() -> advance.replayed(chunk));
                      return new Parcel<>(List.of(sum.of(chunk.value, current)));
                    }))
        .treeAggregate(
            new Parcel<>(List.<S>of()),
            (total, part) -> merge(total, part, sum),
            (total, part) -> merge(total, part, sum),
            shape.depth(),
            shape.finishOnExecutor())
        .content()
        .get(0);
  }

  private static <S> Parcel<List<S>> merge(
      Parcel<List<S>> left, Parcel<List<S>> right, Sum<?, S> sum) {
    if (left.content().isEmpty() || right.content().isEmpty()) {
      return left.content().isEmpty() ? right : left;
    }
    return new Parcel<>(List.of(sum.merge(left.content().get(0), right.content().get(0))));
  }

  /** What a task needs to bring its logits up to date. An update is fetched only if it is used. */
  private record Advance<C, U>(
      Broadcast<Parcel<Replay<C, U>>> replay,
      List<Broadcast<Parcel<U>>> updates,
      int earlierRdd,
      int applied)
      implements Serializable {

    Iterator<Parcel<Stamped<double[][]>>> logits(
        int partition, Iterator<Parcel<Stamped<C>>> chunks) {
      Iterator<Parcel<Stamped<double[][]>>> earlier = SparkInternals.cached(earlierRdd, partition);
      return draining(
          chunks,
          () -> {
            Stamped<C> chunk = chunks.next().content();
            double[][] logits =
                next(earlier, chunk)
                    .map(old -> Arrays.stream(old).map(double[]::clone).toArray(double[][]::new))
                    .map(copy -> updated(chunk, copy, applied))
                    .orElseGet(() -> replayed(chunk));
            return new Parcel<>(new Stamped<>(chunk.rows, logits));
          });
    }

    double[][] replayed(Stamped<C> chunk) {
      return updated(chunk, replay.value().content().start(chunk.value), 0);
    }

    private double[][] updated(Stamped<C> chunk, double[][] logits, int from) {
      for (Broadcast<Parcel<U>> update : updates.subList(from, updates.size())) {
        replay.value().content().apply(update.value().content(), chunk.value, logits);
      }
      return logits;
    }
  }

  /** The next logits, if they are this chunk's. */
  private static Optional<double[][]> next(
      Iterator<Parcel<Stamped<double[][]>>> logits, Stamped<?> chunk) {
    return Optional.ofNullable(logits.hasNext() ? logits.next().content() : null)
        .filter(found -> found.rows == chunk.rows)
        .map(Stamped::value);
  }

  private static long stamp(List<Block> blocks) {
    long stamp = 0;
    for (Block block : blocks) {
      for (int r = 0; r < block.rows(); r++) {
        stamp = 31 * stamp + block.hash(r);
      }
    }
    return stamp;
  }

  /** What {@code step} makes of {@code source}, for as long as that has more. */
  private static <T> Iterator<T> draining(Iterator<?> source, Supplier<T> step) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return source.hasNext();
      }

      @Override
      public T next() {
        return step.get();
      }
    };
  }
}
