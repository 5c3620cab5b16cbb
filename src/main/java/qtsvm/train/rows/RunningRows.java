package qtsvm.train.rows;

import java.io.Serializable;

/**
 * Rows that keep their logits from pass to pass, so that a pass costs the same however many updates
 * came before it. The types are those of a {@link Replay}.
 */
public interface RunningRows<C, U> extends AutoCloseable {
  /** A mergeable sum over chunks and their logits, neither of which it may change. */
  interface Sum<C, S> extends Serializable {
    /** The sum of one chunk. */
    S of(C chunk, double[][] logits);

    /** The sum of both, which it may change. */
    S merge(S left, S right);

    /** Roughly the most that one sum takes when serialised, in bytes. */
    long resultBytes();
  }

  /** Takes effect by the next pass. */
  void update(U update);

  /** One pass. There is at least one row. */
  <S> S sum(Sum<C, S> sum);

  /** Releases whatever was cached. */
  @Override
  void close();
}
