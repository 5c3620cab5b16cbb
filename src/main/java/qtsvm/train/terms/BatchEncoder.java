package qtsvm.train.terms;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import qtsvm.linalg.Kernel;
import qtsvm.model.Axes;
import qtsvm.model.Encoding;
import qtsvm.model.Point;
import qtsvm.train.rows.Block;

/**
 * Turns a block of raw rows into a batch: it encodes the features, numbers the classes that have
 * rows from 0, and gives weight 0 to a row with a wild value.
 *
 * @param axes null unless the data are wide
 * @param lowest by feature: the least encoded value that is not wild; empty if none is
 * @param highest by feature: the greatest
 * @param labels by class: its label in the data
 */
public record BatchEncoder(
    Encoding encoding, @Nullable Axes axes, double[] lowest, double[] highest, int[] labels)
    implements Serializable {
  /** The same for wide data. */
  public BatchEncoder withAxes(Axes newAxes) {
    return new BatchEncoder(encoding, newAxes, lowest, highest, labels);
  }

  /** The number of classes that have rows. */
  public int classes() {
    return labels.length;
  }

  /** The block's batch. A dense one lives in {@code scratch} until that is next used. */
  public Batch encode(Block block, Scratch scratch) {
    RowTags tags = RowTags.of(block, labels);
    double filled = (double) block.entries() / block.rows() + encoding.shiftedFeatures();
    NarrowBatch batch =
        filled >= Block.SPARSE_SHARE * Math.max(encoding.size(), encoding.width())
            ? dense(block, tags, scratch)
            : sparse(block, tags);
    return axes == null ? batch : WideBatch.of(axes, batch, scratch);
  }

  private DenseBatch dense(Block block, RowTags tags, Scratch scratch) {
    double[][] raw = block.columns();
    int length = Kernel.roundUp(block.rows(), Kernel.FORM_STEP);
    double[][] columns = scratch.arrays(Scratch.Use.SCALED, encoding.size() + 1, length);
    for (int j = 0; j < encoding.size(); j++) {
      encodeColumn(j, raw[encoding.columns()[j]], columns[j]);
      Arrays.fill(columns[j], block.rows(), length, 0);
      if (lowest.length > 0 && (Double.isFinite(lowest[j]) || Double.isFinite(highest[j]))) {
        for (int row = 0; row < block.rows(); row++) {
          dropIfWild(j, columns[j], row, tags, row);
        }
      }
    }
    Arrays.fill(columns[encoding.size()], 0, length, 1);
    return new DenseBatch(columns, tags);
  }

  private SparseBatch sparse(Block block, RowTags tags) {
    Point[] points = new Point[block.rows()];
    for (int row = 0; row < points.length; row++) {
      Point point = encoding.apply(block.row(row));
      for (int k = 0; k < point.size() && lowest.length > 0; k++) {
        dropIfWild(point.index(k), point.values(), k, tags, row);
      }
      points[row] = point;
    }
    return new SparseBatch(points, tags);
  }

  /** {@link Encoding#feature} for a whole column, with the usual case in a loop that vectorises. */
  private void encodeColumn(int j, double[] raw, double[] out) {
    boolean clamped =
        encoding.low().length > 0
            && (Double.isFinite(encoding.low()[j]) || Double.isFinite(encoding.high()[j]));
    if (encoding.codes()[j] == Encoding.VALUE && !clamped) {
      double centre = encoding.centre()[j];
      double factor = 1 / encoding.scale()[j];
      for (int row = 0; row < raw.length; row++) {
        out[row] = (raw[row] - centre) * factor;
      }
      if (!Double.isNaN(Kernel.best().dot(out, out, raw.length))) {
        return;
      }
    }
    for (int row = 0; row < raw.length; row++) {
      out[row] = encoding.feature(j, raw[row]);
    }
  }

  /** Also clears the value, which might overflow although its row has no weight. */
  private void dropIfWild(int feature, double[] values, int at, RowTags tags, int row) {
    if (values[at] < lowest[feature] || values[at] > highest[feature]) {
      values[at] = 0;
      tags.weights()[row] = 0;
    }
  }
}
