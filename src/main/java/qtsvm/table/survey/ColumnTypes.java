package qtsvm.table.survey;

import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;

/** What Spark's types mean to the survey. */
final class ColumnTypes {
  private ColumnTypes() {}

  /** Whether a cell is text, a number, a boolean, a time or a duration. */
  static boolean isScalar(DataType type) {
    return type instanceof StringType
        || type instanceof NumericType
        || type.equals(DataTypes.BooleanType)
        || type.typeName().matches("date|time.*|interval .*");
  }

  static boolean isVector(DataType type) {
    return type.equals(SQLDataTypes.VectorType())
        || (type instanceof ArrayType array && array.elementType() instanceof NumericType);
  }
}
