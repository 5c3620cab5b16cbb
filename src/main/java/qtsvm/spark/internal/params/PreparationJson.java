package qtsvm.spark.internal.params;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Param;
import org.jspecify.annotations.Nullable;
import qtsvm.spark.internal.Json;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.PreparationFormat;

/**
 * A preparation as JSON. A small one is a string param, which Spark saves, copies and hands to
 * Python unaided. A large one is a file beside the params, which then hold only its outline.
 */
public final class PreparationJson {
  private static final String FILE = "data/preparation.json";

  /** Spark cannot save a param of over 20 million characters, and is slow long before. */
  private static final int LONGEST_PARAM = 100_000;

  private PreparationJson() {}

  public static Param<String> param(String uid) {
    return new Param<>(uid, "preparation", "What training learnt about the columns, as JSON.");
  }

  public static String write(Preparation preparation) {
    return Json.write(PreparationFormat.toTree(preparation));
  }

  /** The preparation as a param, or null if it needs a file. */
  public static @Nullable String writeIfSmall(Preparation preparation) {
    boolean small =
        preparation.inputs().stream()
            .allMatch(input -> input.categoryCount(0) < LONGEST_PARAM / 10);
    String json = small ? write(preparation) : null;
    return json != null && json.length() <= LONGEST_PARAM ? json : null;
  }

  /** The param of a preparation that is in a file: each input has only its name. */
  public static String outline(Preparation preparation) {
    Map<String, Object> tree = PreparationFormat.toTree(preparation.withoutInputs());
    List<String> names = preparation.sourceColumns();
    tree.put("inputs", names.stream().map(name -> Map.of("name", name)).toList());
    tree.put("file", FILE);
    return Json.write(tree);
  }

  public static Preparation read(String json) {
    try {
      Map<?, ?> tree = Json.MAPPER.readValue(json, Map.class);
      if (tree.containsKey("file")) {
        throw new IllegalArgumentException(
            "the column preparation lacks its %s: load the stage from a whole copy of its folder"
                .formatted(FILE));
      }
      return PreparationFormat.fromTree(tree);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "the saved column preparation is not JSON: save the model again", e);
    }
  }

  /** Writes the file into a stage's directory. */
  public static void save(Preparation preparation, FileSystem files, Path directory)
      throws IOException {
    try (OutputStream bytes = files.create(new Path(directory, FILE), false)) {
      Json.MAPPER.writeValue(bytes, PreparationFormat.toTree(preparation));
    }
  }

  /** The preparation in a stage's file, or null if it has none. */
  public static @Nullable Preparation load(FileSystem files, Path directory) throws IOException {
    Path file = new Path(directory, FILE);
    if (!files.exists(file)) {
      return null;
    }
    try (InputStream bytes = files.open(file)) {
      Object tree = Json.MAPPER.readValue(bytes, Object.class);
      return PreparationFormat.fromTree(tree instanceof Map<?, ?> map ? map : Map.of());
    } catch (JsonProcessingException | ChecksumException e) {
      throw new IllegalArgumentException(
          file + " is damaged: restore it from a copy, or train and save the model again", e);
    }
  }
}
