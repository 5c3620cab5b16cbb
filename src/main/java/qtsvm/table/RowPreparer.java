package qtsvm.table;

import java.io.Serializable;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.Features;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;

/**
 * Applies a {@link Preparation} to Spark's rows.
 *
 * @param positions where each of the preparation's inputs is in a row
 */
public record RowPreparer(Preparation preparation, int[] positions) implements Serializable {

  /** The row's features, sparse or dense, whichever is smaller. */
  public Vector features(Row row) {
    @Nullable Object[] cells = new Object[positions.length];
    for (int i = 0; i < cells.length; i++) {
      boolean isVector = preparation.inputs().get(i) instanceof Input.Vector;
      cells[i] = isVector ? vector(row, positions[i]) : row.get(positions[i]);
    }
    Features features = preparation.encode(cells);
    return Vectors.sparse(features.size(), features.indices(), features.values()).compressed();
  }

  /** Anything but a vector or an array is passed on, for the preparation to refuse by name. */
  private static @Nullable Object vector(Row row, int column) {
    Object cell = row.get(column);
    if (cell instanceof SparseVector sparse) {
      return new Features(sparse.size(), sparse.indices(), sparse.values());
    }
    if (cell instanceof Vector dense) {
      return dense.toArray();
    }
    if (cell instanceof scala.collection.Seq<?>) {
      return row.getList(column).stream()
          .mapToDouble(item -> item instanceof Number number ? number.doubleValue() : Double.NaN)
          .toArray();
    }
    return cell;
  }
}
