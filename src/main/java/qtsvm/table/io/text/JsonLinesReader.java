package qtsvm.table.io.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Limits;
import qtsvm.table.Table;
import qtsvm.table.io.files.Head;
import qtsvm.table.io.files.Lines;
import qtsvm.table.io.files.ReadOptions;
import qtsvm.table.io.files.TextSource;
import qtsvm.table.prepare.Text;

/** Reads JSON Lines with Spark's parser, but keeps the keys in the file's order. */
public final class JsonLinesReader {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private JsonLinesReader() {}

  public static Table read(SparkSession spark, Iterable<Head> heads, ReadOptions options) {
    List<TextSource<String>> sources = new ArrayList<>();
    List<String> fullest = List.of();
    for (Head head : heads) {
      sources.add(TextSource.of(head.file(), 1, JsonLinesReader::requireObject));
      for (String line : head.lines()) {
        List<String> keys = keys(line);
        fullest = keys != null && keys.size() > fullest.size() ? keys : fullest;
      }
      Limits.requireColumns(fullest.size(), head.name());
    }
    JavaRDD<String> lines =
        TextSource.read(JavaSparkContext.fromSparkContext(spark.sparkContext()), sources);
    Dataset<String> json = spark.createDataset(lines.rdd(), Encoders.STRING());
    StructField[] fields = spark.read().option("mode", "FAILFAST").json(json).schema().fields();
    Limits.requireColumns(fields.length, "the data");
    // Spark sorts the keys by name, which would change which column is the last.
    List<String> order = fullest;
    Arrays.sort(fields, Comparator.comparingInt(field -> order.indexOf(field.name())));
    StructType schema = DataTypes.createStructType(fields);
    Set<String> typed =
        Stream.of(fields)
            .filter(field -> !field.dataType().equals(DataTypes.StringType))
            .map(StructField::name)
            .collect(Collectors.toSet());
    Dataset<String> mended =
        spark.createDataset(lines.map(line -> withNulls(line, typed)).rdd(), Encoders.STRING());
    Dataset<Row> rows = spark.read().option("mode", "FAILFAST").schema(schema).json(mended);
    return Table.of(rows, options.notation(), Table.Hints.NONE);
  }

  private static String requireObject(String line, Lines lines) {
    if (keys(line) == null) {
      throw lines.refusal(
          Text.quote(line)
              + (line.strip().matches("(#|%|//|/\\*|--).*")
                  ? " is a comment, which JSON Lines does not allow: remove it"
                  : " is not one JSON object: write each row as an object on one line"));
    }
    return line;
  }

  /** Spark infers a number's type past an empty string, and then refuses to read it. */
  private static String withNulls(String line, Set<String> typed) throws IOException {
    if (!line.contains("\"\"")) {
      return line;
    }
    StringBuilder mended = new StringBuilder();
    int copied = 0;
    try (JsonParser parser = JSON.createParser(line)) {
      String key = "";
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.FIELD_NAME && parser.getParsingContext().getParent().inRoot()) {
          key = parser.getText();
        } else if (token == JsonToken.VALUE_STRING
            && typed.contains(key)
            && parser.getTextLength() == 0) {
          int start = (int) parser.currentTokenLocation().getCharOffset();
          mended.append(line, copied, start).append("null");
          copied = start + 2;
        }
      }
    }
    return mended.append(line, copied, line.length()).toString();
  }

  /** Null unless the line is exactly one object. */
  private static @Nullable List<String> keys(String line) {
    try (JsonParser parser = JSON.createParser(line)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return null;
      }
      List<String> keys = new ArrayList<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        keys.add(key);
        parser.nextToken();
        parser.skipChildren();
      }
      return parser.nextToken() == null ? keys : null;
    } catch (IOException malformed) {
      return null;
    }
  }
}
