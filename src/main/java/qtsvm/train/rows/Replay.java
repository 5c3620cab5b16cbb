package qtsvm.train.rows;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * How rows are regrouped into chunks, and get a state that a series of updates changes. A chunk
 * depends on the rows alone, and not on their order or partitioning, so a state that was lost can
 * always be made again from the start and the updates.
 *
 * @param <C> rows in the form that the updates read
 * @param <S> a chunk's state, which is never changed in place
 * @param <U> an update
 */
public interface Replay<C, S, U> extends Serializable {
  /** Into how many parts the rows may be dealt at most. */
  int chunks();

  /** About the size of all chunks and their states. */
  long bytes();

  /**
   * Deals some blocks' rows into one piece for each part.
   *
   * @param validation whether they are the user's validation rows
   */
  List<C> deal(List<Block> blocks, boolean validation, int parts);

  /** The chunks of one part, from all of its pieces in any order. */
  List<C> gather(List<C> pieces);

  /** A hash of a chunk's rows. */
  long checksum(C chunk);

  /** A chunk's state before any update. */
  S start(C chunk);

  /** Its state after one more. */
  S apply(U update, C chunk, S state);

  /** Takes as many blocks as are dealt at once. */
  static List<Block> take(Iterator<Block> blocks) {
    long maxBytes = 16 << 20;
    List<Block> taken = new ArrayList<>();
    for (long bytes = 0; bytes < maxBytes && taken.size() < 64 && blocks.hasNext(); ) {
      taken.add(blocks.next());
      bytes += taken.get(taken.size() - 1).bytes();
    }
    return taken;
  }
}
