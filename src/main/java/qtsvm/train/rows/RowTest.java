package qtsvm.train.rows;

import java.io.Serializable;

/** Picks some of a block's rows. */
@FunctionalInterface
public interface RowTest extends Serializable {
  boolean passes(Block block, int row);
}
