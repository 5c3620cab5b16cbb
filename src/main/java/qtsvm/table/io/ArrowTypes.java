package qtsvm.table.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/**
 * Reads the Arrow schema that pandas and Polars leave in a Parquet footer. Parquet itself has no
 * type for a duration, so only this schema has its unit.
 */
final class ArrowTypes {
  private ArrowTypes() {}

  /**
   * The fields that Spark would misread, by their quoted paths. It walks the raw message, because
   * Arrow's own decoder refuses a whole schema for one type that is newer than itself.
   */
  static Map<String, Conversion> conversions(@Nullable String base64) {
    Map<String, Conversion> found = new TreeMap<>();
    if (base64 != null) {
      ByteBuffer bytes =
          ByteBuffer.wrap(Base64.getDecoder().decode(base64)).order(ByteOrder.LITTLE_ENDIAN);
      // The message follows its length and, since Arrow 0.15, a marker of -1.
      bytes.position(bytes.getInt(0) == -1 ? 8 : 4);
      Schema schema = (Schema) Message.getRootAsMessage(bytes).header(new Schema());
      for (int i = 0; i < schema.fieldsLength(); i++) {
        add(schema.fields(i), "", found);
      }
    }
    return found;
  }

  private static void add(Field field, String parent, Map<String, Conversion> found) {
    String path = parent + Conversion.quoted(field.name());
    if (field.typeType() == Type.Struct_) {
      for (int i = 0; i < field.childrenLength(); i++) {
        add(field.children(i), path + ".", found);
      }
    } else if (field.typeType() == Type.Duration) {
      found.put(
          path,
          switch (((Duration) field.type(new Duration())).unit()) {
            case TimeUnit.SECOND -> Conversion.SECONDS;
            case TimeUnit.MILLISECOND -> Conversion.MILLISECONDS;
            case TimeUnit.MICROSECOND -> Conversion.MICROSECONDS;
            default -> Conversion.NANOSECONDS;
          });
    } else if (field.typeType() == Type.FloatingPoint
        && ((FloatingPoint) field.type(new FloatingPoint())).precision() == Precision.HALF) {
      found.put(path, Conversion.HALF_FLOAT);
    } else if (field.typeType() == Type.Null && parent.isEmpty()) {
      found.put(path, Conversion.UNTYPED);
    }
  }
}
