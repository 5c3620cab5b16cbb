package qtsvm.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.Features;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.Vocabulary;

/** Applies a {@link Preparation} to Spark's rows. */
public final class RowPreparer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A preparation with more categories is broadcast, and does not travel with every task. */
  private static final int MOST_CATEGORIES_IN_A_TASK = 2_000;

  private final int[] positions;
  private final @Nullable Preparation carried;
  private final @Nullable Broadcast<Packed> broadcast;
  private transient @Nullable Preparation received;

  /** A preparer that carries its preparation, whose inputs are at these positions of a row. */
  public RowPreparer(Preparation preparation, int[] positions) {
    this(positions, preparation, null);
  }

  private RowPreparer(
      int[] positions, @Nullable Preparation carried, @Nullable Broadcast<Packed> broadcast) {
    this.positions = positions;
    this.carried = carried;
    this.broadcast = broadcast;
  }

  /** A preparer for the tasks that read a table. Refuses a table that lacks an input. */
  public static RowPreparer of(Preparation preparation, Table table) {
    return new RowPreparer(preparation, preparation.locate(table.names()))
        .shippedTo(table.rows().context());
  }

  /** The same preparer for the tasks of a context. Spark drops a broadcast when it is unused. */
  public RowPreparer shippedTo(SparkContext context) {
    long categories = 0;
    for (Input input : preparation().inputs()) {
      Vocabulary vocabulary = input.vocabulary();
      categories += vocabulary == null ? 0 : vocabulary.size();
    }
    if (categories <= MOST_CATEGORIES_IN_A_TASK) {
      return this;
    }
    Packed packed = new Packed(preparation());
    return new RowPreparer(
        positions, null, JavaSparkContext.fromSparkContext(context).broadcast(packed));
  }

  public Preparation preparation() {
    Preparation known = carried != null ? carried : received;
    if (known == null) {
      known = Objects.requireNonNull(broadcast).value().unpack();
      received = known;
    }
    return known;
  }

  /** Where each of the preparation's inputs, or its struct, is in a row. */
  public int[] positions() {
    return positions;
  }

  /** The row's features, sparse or dense, whichever is smaller. */
  public Vector features(Row row) {
    @Nullable Object[] cells = new Object[positions.length];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = cell(row, i);
    }
    Features features = preparation().encode(cells);
    return 1.5 * (features.indices().length + 1) < features.size()
        ? Vectors.sparse(features.size(), features.indices(), features.values())
        : Vectors.dense(features.toArray());
  }

  /** A row's cell for one of the preparation's inputs, as {@link Input#write} takes it. */
  public @Nullable Object cell(Row row, int input) {
    Object cell = row.get(positions[input]);
    if (cell == null || cell instanceof Number || cell instanceof String) {
      return cell;
    }
    Row holder = row;
    int at = positions[input];
    if (cell instanceof Row) {
      Input wanted = preparation().inputs().get(input);
      List<String> path = preparation().path(wanted);
      for (int depth = 1; depth < path.size() && holder.get(at) instanceof Row struct; depth++) {
        holder = struct;
        at = Preparation.field(fields(struct), path.get(depth), wanted);
      }
    }
    return plain(holder, at);
  }

  /** Anything that is not listed is passed on, for the preparation to read or refuse by name. */
  private static @Nullable Object plain(Row row, int column) {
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
    return cell instanceof Row band && band.length() == 2
        ? Text.band(band.get(0), band.get(1))
        : cell;
  }

  private static List<String> fields(Row struct) {
    return Arrays.asList(struct.schema().fieldNames());
  }

  /** Bytes, which any {@code spark.serializer} can carry. An executor unpacks them once. */
  private static final class Packed implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;
    private transient @Nullable Preparation content;

    Packed(Preparation preparation) {
      bytes = SerializationUtils.serialize(preparation);
      content = preparation;
    }

    synchronized Preparation unpack() {
      if (content == null) {
        // Here, and not in a library, so that the stream finds this jar's classes.
        try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
          content = (Preparation) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
          throw new IllegalStateException("the broadcast column preparation is unreadable", e);
        }
      }
      return content;
    }
  }
}
