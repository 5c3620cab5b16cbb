package qtsvm.spark.internal.passes;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import qtsvm.spark.Parcel;
import qtsvm.spark.internal.SparkInternals;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.IntegerSums;
import qtsvm.train.rows.Replay;
import qtsvm.train.rows.RunningRows;
import scala.Tuple2;

/**
 * Chunks cached across a cluster, with their states cached beside them.
 *
 * <p>Each pass makes a new RDD of states. Its lineage is only the chunks: a task takes the last
 * pass's states from the cache if they are there, and otherwise replays the broadcast updates. So
 * the lineage never grows, and a lost executor costs one replay of its partitions.
 */
final class ClusterChunks<C, S, U> implements RunningRows<C, S, U> {
  private static final StorageLevel LEVEL = StorageLevel.MEMORY_AND_DISK();

  /** A task holds all of its partition while it sorts that into chunks. */
  private static final long MAX_PARTITION_BYTES = 64 << 20;

  /** A smaller partition takes longer to send its sums than to make them. */
  private static final long MIN_PARTITION_BYTES = 4 << 20;

  /** An update, and a link to those before it. So a task carries one handle, however many. */
  private record History<U>(U update, @Nullable Broadcast<Parcel<History<U>>> earlier)
      implements Serializable {}

  /**
   * A chunk, or its state.
   *
   * @param stamp tells whether the two belong together, which after a recomputation from input that
   *     changes they need not
   */
  private record Stamped<T>(long stamp, T value) implements Serializable {}

  private final JavaSparkContext context;
  private final BiFunction<Integer, Long, Tree.Shape> shape;
  private final Broadcast<Parcel<Replay<C, S, U>>> replay;
  private final JavaRDD<Parcel<Stamped<C>>> chunks;
  private final List<Broadcast<Parcel<History<U>>>> updates = new ArrayList<>();
  private @Nullable JavaRDD<Parcel<Stamped<S>>> states;

  /**
   * Prepares to cache the chunks.
   *
   * @param shape of the aggregation, for so many partitions and bytes in a sum
   */
  ClusterChunks(
      JavaRDD<Parcel<Block>> blocks,
      List<Block> validation,
      Replay<C, S, U> replay,
      BiFunction<Integer, Long, Tree.Shape> shape) {
    this.context = JavaSparkContext.fromSparkContext(blocks.context());
    this.shape = shape;
    this.replay = context.broadcast(new Parcel<>(replay));
    int parts = partitions(replay, context.defaultParallelism());
    JavaPairRDD<Integer, Parcel<C>> pieces = deal(blocks, this.replay, false, parts);
    if (!validation.isEmpty()) {
      var extra = context.parallelize(validation.stream().map(Parcel::new).toList(), 1);
      pieces = pieces.union(deal(extra, this.replay, true, parts));
    }
    this.chunks =
        gather(pieces, this.replay, parts).setName("QuadraticTwinSVC bins").persist(LEVEL);
  }

  /** One for each core, or a whole number of them where those would be too large. */
  private static int partitions(Replay<?, ?, ?> replay, int cores) {
    long waves = 1 + replay.bytes() / (cores * MAX_PARTITION_BYTES);
    return (int)
        Math.min(
            replay.chunks(), Math.min(cores * waves, 1 + replay.bytes() / MIN_PARTITION_BYTES));
  }

  @Override
  public IntegerSums pass(U update, Sum<C, S> sum) {
    var before = updates.isEmpty() ? null : updates.get(updates.size() - 1);
    var history = context.broadcast(new Parcel<>(new History<>(update, before)));
    updates.add(history);
    JavaRDD<Parcel<Stamped<S>>> earlier = states;
    var advance = new Advance<>(replay, history, earlier == null ? -1 : earlier.id());
    var latest = chunks.mapPartitionsWithIndex(advance::states, true);
    states = latest.setName("QuadraticTwinSVC logits").persist(LEVEL);
    long bytes = Long.BYTES * Arrays.stream(sum.lengths()).asLongStream().sum();
    var asked = context.broadcast(new Parcel<>(sum));
    try {
      return aggregate(
          chunks, latest, advance, asked, shape.apply(chunks.getNumPartitions(), bytes));
    } finally {
      release(earlier);
      destroy(asked);
    }
  }

  @Override
  public void restart() {
    release(states);
    states = null;
    updates.forEach(this::destroy);
    updates.clear();
  }

  @Override
  public void close() {
    restart();
    release(chunks);
    destroy(replay);
  }

  // A stopped context has dropped all it held, and its complaint would hide why the fit failed.

  private void release(@Nullable JavaRDD<?> rdd) {
    if (rdd != null && !context.sc().isStopped()) {
      rdd.unpersist(false);
    }
  }

  private void destroy(Broadcast<?> broadcast) {
    if (!context.sc().isStopped()) {
      broadcast.destroy();
    }
  }

  private static <C, S, U> JavaPairRDD<Integer, Parcel<C>> deal(
      JavaRDD<Parcel<Block>> blocks,
      Broadcast<Parcel<Replay<C, S, U>>> replay,
      boolean validation,
      int parts) {
    return blocks
        .map(Parcel::content)
        .mapPartitions(
            rest ->
                draining(
                    rest,
                    () -> replay.value().content().deal(Replay.take(rest), validation, parts)))
        .flatMapToPair(
            pieces ->
                IntStream.range(0, parts)
                    .mapToObj(part -> new Tuple2<>(part, new Parcel<>(pieces.get(part))))
                    .iterator());
  }

  private static <C, S, U> JavaRDD<Parcel<Stamped<C>>> gather(
      JavaPairRDD<Integer, Parcel<C>> pieces,
      Broadcast<Parcel<Replay<C, S, U>>> replay,
      int parts) {
    return pieces
        .partitionBy(new HashPartitioner(parts))
        .mapPartitions(
            part -> {
              List<C> all = new ArrayList<>();
              part.forEachRemaining(piece -> all.add(piece._2().content()));
              Replay<C, S, U> rules = replay.value().content();
              return rules.gather(all).stream()
                  .map(chunk -> new Parcel<>(new Stamped<>(rules.checksum(chunk), chunk)))
                  .iterator();
            });
  }

  private static <C, S, U> IntegerSums aggregate(
      JavaRDD<Parcel<Stamped<C>>> chunks,
      JavaRDD<Parcel<Stamped<S>>> states,
      Advance<C, S, U> advance,
      Broadcast<Parcel<Sum<C, S>>> asked,
      Tree.Shape shape) {
    // The zero is an empty list, since Spark ships it with every task.
    return chunks
        .zipPartitions(
            states,
            (left, right) -> {
              Sum<C, S> sum = asked.value().content();
              IntegerSums sums = new IntegerSums(sum.lengths());
              left.forEachRemaining(
                  parcel -> {
                    Stamped<C> chunk = parcel.content();
                    sum.add(
                        sums,
                        chunk.value,
                        next(right, chunk).orElseGet(() -> advance.replayed(chunk.value)));
                  });
              return List.of(new Parcel<>(List.of(sums))).iterator();
            })
        .treeAggregate(
            new Parcel<>(List.<IntegerSums>of()),
            ClusterChunks::merge,
            ClusterChunks::merge,
            shape.depth(),
            shape.finishOnExecutor())
        .content()
        .get(0);
  }

  private static Parcel<List<IntegerSums>> merge(
      Parcel<List<IntegerSums>> left, Parcel<List<IntegerSums>> right) {
    if (left.content().isEmpty()) {
      return right;
    }
    right.content().forEach(left.content().get(0)::merge);
    return left;
  }

  /** What a task needs to bring its states up to date. Older updates are fetched only to replay. */
  private record Advance<C, S, U>(
      Broadcast<Parcel<Replay<C, S, U>>> replay,
      Broadcast<Parcel<History<U>>> history,
      int earlierRdd)
      implements Serializable {
    Iterator<Parcel<Stamped<S>>> states(int partition, Iterator<Parcel<Stamped<C>>> chunks) {
      Iterator<Parcel<Stamped<S>>> earlier = SparkInternals.cached(earlierRdd, partition);
      return draining(
          chunks,
          () -> {
            Stamped<C> chunk = chunks.next().content();
            U update = history.value().content().update;
            S state =
                next(earlier, chunk)
                    .map(old -> replay.value().content().apply(update, chunk.value, old))
                    .orElseGet(() -> replayed(chunk.value));
            return new Parcel<>(new Stamped<>(chunk.stamp, state));
          });
    }

    S replayed(C chunk) {
      Deque<U> oldestFirst = new ArrayDeque<>();
      for (var link = history; link != null; link = link.value().content().earlier) {
        oldestFirst.push(link.value().content().update);
      }
      Replay<C, S, U> rules = replay.value().content();
      S state = rules.start(chunk);
      for (U update : oldestFirst) {
        state = rules.apply(update, chunk, state);
      }
      return state;
    }
  }

  /** The next state, if it is this chunk's. */
  private static <S> Optional<S> next(Iterator<Parcel<Stamped<S>>> states, Stamped<?> chunk) {
    return Optional.ofNullable(states.hasNext() ? states.next().content() : null)
        .filter(found -> found.stamp == chunk.stamp)
        .map(Stamped::value);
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
