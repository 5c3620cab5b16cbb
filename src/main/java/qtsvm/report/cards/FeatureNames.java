package qtsvm.report.cards;

import java.util.Map;
import java.util.TreeMap;
import qtsvm.model.Encoding;
import qtsvm.report.draw.Words;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;

/** What to call a feature. Only a few are ever named, though there may be millions. */
final class FeatureNames {
  /** By its first feature. */
  private final TreeMap<Integer, Input> inputs = new TreeMap<>();

  FeatureNames(Preparation preparation) {
    int first = 0;
    for (Input input : preparation.inputs()) {
      inputs.put(first, input);
      first += input.width();
    }
  }

  /** The user's column that a feature comes from. */
  Input input(int feature) {
    return inputs.floorEntry(feature).getValue();
  }

  /** The first feature of those that are explained as one: a vector's elements each stand alone. */
  int unit(int feature) {
    return input(feature).hasElements() ? feature : inputs.floorKey(feature);
  }

  /** The name of such a unit: the user's column, or a vector's element. */
  String ofUnit(int feature) {
    return input(feature).hasElements() ? of(feature) : Words.shortened(input(feature).name());
  }

  String of(int feature) {
    Map.Entry<Integer, Input> input = inputs.floorEntry(feature);
    return Words.shortened(input.getValue().featureNames().get(feature - input.getKey()));
  }

  /** The name of the encoding's j-th feature, such as {@code city=Paris} or {@code age=missing}. */
  String of(Encoding encoding, int j) {
    int feature = encoding.columns()[j];
    int code = encoding.codes()[j];
    if (code == Encoding.VALUE) {
      return of(feature);
    }
    int within = feature - inputs.floorKey(feature);
    String value = code == Encoding.MISSING ? "missing" : input(feature).categoryName(within, code);
    return of(feature) + "=" + Words.shortened(value);
  }
}
