package qtsvm.train.rows;

import java.io.Serializable;
import java.util.List;

/** Turns each block into any number of others. It may be run again, and must then agree. */
@FunctionalInterface
public interface BlockMap extends Serializable {
  /** The blocks that stand for this one. None is empty. */
  List<Block> apply(Block block);
}
