package qtsvm.spark.internal.passes;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.Pass;

/**
 * A fold's sum over some blocks, and how much they held.
 *
 * @param sum null until there is a block, since Spark ships the zero value with every task
 */
record Partial<S>(@Nullable S sum, long rows, long bytes) implements Serializable {
  static <S> Partial<S> none() {
    return new Partial<>(null, 0, 0);
  }

  Partial<S> plus(Block block, Pass<S> fold) {
    S grown = sum == null ? fold.empty() : sum;
    fold.add(grown, block);
    return new Partial<>(grown, rows + block.rows(), bytes + block.bytes());
  }

  Partial<S> merge(Partial<S> other, Pass<S> fold) {
    if (sum == null || other.sum == null) {
      return sum == null ? other : this;
    }
    return new Partial<>(fold.merge(sum, other.sum), rows + other.rows, bytes + other.bytes);
  }
}
