package qtsvm.train.rows;

import java.util.function.Function;

/** The training data, wherever it lives. Each call of {@link #fold} is one pass over it. */
public interface BlockSource {
  /** Adds every block to a sum, in any order and grouping, and merges the sums. */
  <S> S fold(Pass<S> fold);

  /** Hands {@code use} the mapped blocks, which are kept where these are until it returns. */
  <T> T derive(BlockMap map, Function<BlockSource, T> use);

  /** The same rows with running logits. Close the result. */
  <C, U> RunningRows<C, U> running(Replay<C, U> replay);

  /** The largest result, in bytes, that one pass may bring back. */
  default long resultLimit() {
    return Long.MAX_VALUE;
  }
}
