package qtsvm.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;

/** The field of prepared features, whose metadata names them and counts their categories. */
public final class FeatureField {
  private static final String KEY = "ml_attr";

  /** The features of a wider column, such as hashed text, go unnamed: metadata is in every plan. */
  private static final int WIDEST_NAMED = 1_000;

  private FeatureField() {}

  /** The field for a table of this schema. Vectors keep the categories that they declare. */
  public static StructField of(String name, Preparation preparation, StructType schema) {
    int[] positions = preparation.locate(List.of(schema.fieldNames()));
    List<Metadata> numeric = new ArrayList<>();
    List<Metadata> nominal = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < positions.length; i++) {
      Input input = preparation.inputs().get(i);
      Map<Long, Metadata> declared = new TreeMap<>();
      if (input.isQuantity()) {
        Stream.of(nominals(schema.fields()[positions[i]].metadata()))
            .forEach(own -> declared.put(own.getLong("idx"), own));
      }
      List<String> names = input.featureNames();
      for (Map.Entry<Long, Metadata> own : declared.entrySet()) {
        MetadataBuilder moved = new MetadataBuilder().withMetadata(own.getValue());
        nominal.add(moved.putLong("idx", start + own.getKey()).build());
      }
      for (int j = 0; input.width() <= WIDEST_NAMED && j < input.width(); j++) {
        MetadataBuilder attribute =
            new MetadataBuilder().putLong("idx", start + j).putString("name", names.get(j));
        if (input.categoryCount(j) > 0) {
          nominal.add(attribute.putLong("num_vals", input.categoryCount(j)).build());
        } else if (!declared.containsKey((long) j)) {
          numeric.add(attribute.build());
        }
      }
      start += input.width();
    }
    // AttributeGroup would want an attribute for each of what may be millions of features.
    MetadataBuilder attributes = new MetadataBuilder();
    if (!numeric.isEmpty()) {
      attributes.putMetadataArray("numeric", numeric.toArray(Metadata[]::new));
    }
    if (!nominal.isEmpty()) {
      attributes.putMetadataArray("nominal", nominal.toArray(Metadata[]::new));
    }
    MetadataBuilder group = new MetadataBuilder().putLong("num_attrs", start);
    if (!numeric.isEmpty() || !nominal.isEmpty()) {
      group.putMetadata("attrs", attributes.build());
    }
    Metadata metadata = new MetadataBuilder().putMetadata(KEY, group.build()).build();
    return DataTypes.createStructField(name, SQLDataTypes.VectorType(), false, metadata);
  }

  /** Whether a column of numbers holds the indices of categories, as StringIndexer's does. */
  public static boolean isNominal(StructField field) {
    return field.dataType() instanceof NumericType
        && field.metadata().contains(KEY)
        && Attribute.fromStructField(field).isNominal();
  }

  private static Metadata[] nominals(Metadata vector) {
    Metadata attributes = child(child(vector, KEY), "attrs");
    return attributes.contains("nominal")
        ? attributes.getMetadataArray("nominal")
        : new Metadata[0];
  }

  private static Metadata child(Metadata parent, String key) {
    return parent.contains(key) ? parent.getMetadata(key) : Metadata.empty();
  }
}
