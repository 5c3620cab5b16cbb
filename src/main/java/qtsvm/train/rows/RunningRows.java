package qtsvm.train.rows;

import java.io.Serializable;

/**
 * Chunks that keep their state from pass to pass, so that a pass costs the same however many
 * updates came before it. The types are those of a {@link Replay}.
 */
public interface RunningRows<C, S, U> extends AutoCloseable {
  /** What a pass adds up. */
  interface Sum<C, S> extends Serializable {
    /** The lengths of the sum's arrays. */
    int[] lengths();

    /** Adds one chunk, and changes neither it nor its state. */
    void add(IntegerSums sums, C chunk, S state);
  }

  /** One pass, which applies the update to each chunk and then adds it to the sum. */
  IntegerSums pass(U update, Sum<C, S> sum);

  /** Forgets all updates. */
  void restart();

  /** Releases whatever was cached. */
  @Override
  void close();
}
