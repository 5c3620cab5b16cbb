package qtsvm.spark.internal.params;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.spark.ml.param.Param;
import qtsvm.spark.internal.Json;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.PreparationFormat;

/** A preparation as a string param, which Spark saves, copies and hands to Python unaided. */
public final class PreparationJson {
  private PreparationJson() {}

  public static Param<String> param(String uid) {
    return new Param<>(uid, "preparation", "What training learnt about the columns, as JSON.");
  }

  public static String write(Preparation preparation) {
    try {
      return Json.MAPPER.writeValueAsString(PreparationFormat.toTree(preparation));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Preparation read(String json) {
    try {
      return PreparationFormat.fromTree(Json.MAPPER.readValue(json, Map.class));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "the saved column preparation is not JSON: save the model again", e);
    }
  }
}
