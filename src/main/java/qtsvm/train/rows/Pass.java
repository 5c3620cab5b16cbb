package qtsvm.train.rows;

import java.io.Serializable;

/**
 * A mergeable sum over blocks of rows. Sums are serializable, and {@code add} and {@code merge} may
 * change the sums that they are given.
 *
 * @param <S> the sum
 */
public interface Pass<S> extends Serializable {
  /** A new sum of no rows. It may be large, so make one only where there is a block to add. */
  S empty();

  /** Adds one block to {@code sum}. */
  void add(S sum, Block block);

  /** The sum of both. */
  S merge(S left, S right);

  /** Roughly the most that one sum takes when serialised, in bytes. */
  long resultBytes();
}
