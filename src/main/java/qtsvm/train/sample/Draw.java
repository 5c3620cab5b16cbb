package qtsvm.train.sample;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import qtsvm.train.rows.Block;
import qtsvm.train.rows.BlockSource;
import qtsvm.train.rows.Pass;
import qtsvm.train.rows.RowBuffer;

/**
 * The pass that fetches the rows that the census picked. Equal rows are merged into one with their
 * summed weight. A large sample comes in slices, each its own pass.
 */
record Draw(Selection selection, int features, int slice, int slices, long resultBytes)
    implements Pass<Draw.Drawn> {
  private static final long MAX_SLICE_BYTES = 64 << 20;

  /** The rows so far. */
  static final class Drawn implements Serializable {
    private static final long serialVersionUID = 1L;

    private final RowBuffer table;

    /** A hash table of the rows' positions plus 1, by key. A map would box every row twice. */
    private transient int @Nullable [] slots;

    private Drawn(int features) {
      table = new RowBuffer(features);
    }

    private void add(RowBuffer source, int row) {
      int[] known = slots;
      if (known == null || 2 * table.rows >= known.length) {
        known = new int[8 * Integer.highestOneBit(table.rows + 1)];
        for (int held = 0; held < table.rows; held++) {
          known[slot(known, table.key(held))] = held + 1;
        }
        slots = known;
      }
      int slot = slot(known, source.key(row));
      if (known[slot] == 0) {
        table.addRow(source, row, source.weights[row]);
        known[slot] = table.rows;
      } else {
        table.weights[known[slot] - 1] += source.weights[row];
        table.copies[known[slot] - 1] += source.copies[row];
      }
    }

    /** The slot that has this key, or else the free one where it belongs. */
    private int slot(int[] known, long key) {
      // Mixed, since the keys of one slice share their remainder.
      int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & (known.length - 1);
      while (known[slot] != 0 && table.key(known[slot] - 1) != key) {
        slot = (slot + 1) & (known.length - 1);
      }
      return slot;
    }
  }

  /** The selected rows, in no order. */
  static RowBuffer fetch(BlockSource rows, Census census, Selection selection) {
    // Twice the content: the table's arrays have room to grow, and columns add rows of their own.
    long bytes = (long) (2.0 * selection.size() * (12 * census.nonZerosPerRow() + 22));
    int slices = (int) (bytes / Math.min(MAX_SLICE_BYTES, rows.resultLimit() / 2 + 1)) + 1;
    Draw draw = new Draw(selection, census.features(), 0, slices, bytes / slices);
    Drawn drawn = rows.fold(draw);
    for (int slice = 1; slice < slices; slice++) {
      drawn =
          draw.merge(
              drawn,
              rows.fold(new Draw(selection, census.features(), slice, slices, bytes / slices)));
    }
    return drawn.table;
  }

  @Override
  public Drawn empty() {
    return new Drawn(features);
  }

  @Override
  public void add(Drawn sum, Block block) {
    long widest = Arrays.stream(selection.columnBounds()).max().orElse(0);
    RowBuffer candidate = new RowBuffer(features);
    for (int row = 0; row < block.rows(); row++) {
      long hash = block.hash(row);
      int label = block.label(row);
      boolean verified = block.isVerified(row);
      if ((verified || hash < Math.max(widest, selection.classBounds()[label]))
          && hash % slices == slice) {
        candidate.clear();
        candidate.addEntries(block.row(row));
        candidate.endRow(
            label,
            verified ? block.givenLabel(row) : RowBuffer.UNVERIFIED,
            hash,
            block.weight(row));
        candidate.place(block.group(row), block.time(row));
        if (hash < selection.bound(candidate, 0)) {
          sum.add(candidate, 0);
        }
      }
    }
  }

  @Override
  public Drawn merge(Drawn left, Drawn right) {
    for (int row = 0; row < right.table.rows; row++) {
      left.add(right.table, row);
    }
    return left;
  }
}
