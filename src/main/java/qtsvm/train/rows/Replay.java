package qtsvm.train.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * How rows get running logits that a series of updates changes. Logits that were lost can always be
 * made again, from the start and the updates.
 *
 * @param <C> a chunk: many blocks' rows, in the form that the updates read
 * @param <U> an update
 */
public interface Replay<C, U> extends Serializable {
  /** A chunk ends once it has this many rows. */
  int chunkRows();

  /** The chunk of these blocks. */
  C pack(List<Block> blocks);

  /** A chunk's logits before any update, in new arrays. */
  double[][] start(C chunk);

  /** Changes the logits in place. */
  void apply(U update, C chunk, double[][] logits);

  /** Takes the blocks of the next chunk. Wide rows end it early. */
  default List<Block> take(Iterator<Block> blocks) {
    long maxBytes = 32 << 20;
    List<Block> taken = new ArrayList<>();
    long rows = 0;
    long bytes = 0;
    while (rows < chunkRows() && bytes < maxBytes && blocks.hasNext()) {
      Block block = blocks.next();
      taken.add(block);
      rows += block.rows();
      bytes += block.bytes();
    }
    return taken;
  }
}
