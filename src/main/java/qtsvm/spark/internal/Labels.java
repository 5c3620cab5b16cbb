package qtsvm.spark.internal;

import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.BinaryAttribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import qtsvm.train.settings.Capacity;

/** The check that a label is one of 0, 1, 2, ... */
public final class Labels {
  private Labels() {}

  public static int check(@Nullable Double label, String column) {
    if (label == null) {
      throw refusal("null", column, "every row needs a label; drop such rows");
    }
    return check(label.doubleValue(), column);
  }

  public static int check(double label, String column) {
    int whole = (int) label;
    if (whole != label || whole < 0 || whole >= Capacity.MAX_CLASSES) {
      throw refusal(Double.toString(label), column, cure(label, column));
    }
    return whole;
  }

  private static String cure(double label, String column) {
    if (Double.isNaN(label)) {
      return "every row needs a label; drop such rows";
    }
    if (label == -1) {
      return "labels must be 0, 1, ...; remap -1 and +1 with (%s + 1) / 2".formatted(column);
    }
    return "labels must be 0, 1, ... up to %d; number the classes with StringIndexer"
        .formatted(Capacity.MAX_CLASSES - 1);
  }

  private static IllegalArgumentException refusal(String label, String column, String cure) {
    return new IllegalArgumentException(
        "label %s in column \"%s\": %s".formatted(label, column, cure));
  }

  /** The classes that the column's metadata names, as StringIndexer's does, or 0. */
  public static int declaredClasses(StructType schema, String column) {
    Attribute attribute = Columns.find(schema, column).map(Attribute::fromStructField).orElse(null);
    if (attribute instanceof NominalAttribute nominal && nominal.getNumValues().isDefined()) {
      return Math.min((Integer) nominal.getNumValues().get(), Capacity.MAX_CLASSES);
    }
    // PySpark's OneVsRest marks its yes-or-no labels only by their column's name.
    return attribute instanceof BinaryAttribute || column.startsWith("mc2b$") ? 2 : 0;
  }
}
