package qtsvm.table;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;

/** The field of prepared features, whose metadata tells an estimator which are categories. */
public final class FeatureField {
  private static final String KEY = "ml_attr";

  private FeatureField() {}

  /** The field for a table of this schema. Vectors keep the categories that they declare. */
  public static StructField of(String name, Preparation preparation, StructType schema) {
    int[] positions = preparation.locate(List.of(schema.fieldNames()));
    List<Metadata> nominal = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < positions.length; i++) {
      Input input = preparation.inputs().get(i);
      if (input instanceof Input.Nominal words) {
        Attribute attribute =
            NominalAttribute.defaultAttr().withName(input.name()).withNumValues(words.other() + 1);
        nominal.add(attribute.withIndex(start).toMetadata().getMetadata(KEY));
      } else if (input instanceof Input.Vector) {
        for (Metadata own : nominals(schema.fields()[positions[i]].metadata())) {
          long index = start + own.getLong("idx");
          nominal.add(new MetadataBuilder().withMetadata(own).putLong("idx", index).build());
        }
      }
      start += input.width();
    }
    // AttributeGroup would want an attribute for each of what may be millions of features.
    MetadataBuilder group = new MetadataBuilder().putLong("num_attrs", start);
    if (!nominal.isEmpty()) {
      Metadata[] all = nominal.toArray(Metadata[]::new);
      group.putMetadata("attrs", new MetadataBuilder().putMetadataArray("nominal", all).build());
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
