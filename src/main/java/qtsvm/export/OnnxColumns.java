package qtsvm.export;

import static qtsvm.export.OnnxSchema.attribute;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import qtsvm.export.OnnxSchema.Element;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.prepare.Text;
import qtsvm.table.prepare.Vocabulary;

/** {@link Preparation#encode} as ONNX operators, with one input for each column. */
record OnnxColumns(OnnxGraph graph, Preparation preparation) {

  /** Declares the inputs, and returns the features as [rows, features]. */
  String features() {
    List<String> parts = preparation.inputs().stream().map(this::encode).toList();
    String cells = graph.apply("Concat", parts, attribute("axis", 1));
    String missing = graph.apply("IsNaN", cells);
    Notation notation = preparation.notation();
    for (String mark : notation.missing()) {
      double number = notation.number(mark);
      if (Double.isFinite(number) && notation.isMissing(number)) {
        String marked = graph.apply("Equal", cells, forNumeric(column -> number));
        missing = graph.apply("Or", missing, marked);
      }
    }
    return graph.apply("Where", missing, forNumeric(Input.Numeric::fill), cells);
  }

  /** The steps that have no ONNX operator, each with what the caller must do instead. */
  static List<String> leftOut(Preparation preparation) {
    List<String> numeric = new ArrayList<>();
    List<String> words = new ArrayList<>();
    List<String> padded = new ArrayList<>();
    for (Input input : preparation.inputs()) {
      if (input instanceof Input.Numeric) {
        numeric.add(input.name());
      } else if (!(input instanceof Input.Vector vector)) {
        words.add(input.name());
      } else if (vector.anyWidth()) {
        padded.add(input.name());
      }
    }
    List<String> steps = new ArrayList<>();
    if (!numeric.isEmpty()) {
      steps.add(
          "ONNX cannot read numbers from text: pass %s as doubles, with NaN for a missing cell"
              .formatted(Text.quoteAll(numeric)));
    }
    if (!words.isEmpty()) {
      steps.add(
          ("ONNX cannot tidy the spelling of categories: pass %s as in training, or in lower or"
                  + " upper case, and a missing cell as an empty string; any other spelling counts as an unseen category")
              .formatted(Text.quoteAll(words)));
    }
    if (!padded.isEmpty()) {
      steps.add(
          "ONNX cannot pad a short vector: pass %s at its full width, with its zeros"
              .formatted(Text.quoteAll(padded)));
    }
    return steps;
  }

  private String encode(Input input) {
    Notation notation = preparation.notation();
    if (input instanceof Input.Nominal words) {
      List<String> marks = notation.marks();
      return doubles(
          lookUp(
              input,
              words.categories(),
              marks,
              word -> words.index(word, notation),
              words.other()));
    }
    if (input instanceof Input.Categorical words) {
      String category =
          lookUp(
              input,
              words.categories(),
              List.of(),
              word -> words.category(word, notation),
              words.fill());
      long[] encoded = LongStream.range(words.firstEncoded(), words.categories().size()).toArray();
      return doubles(graph.apply("Equal", category, graph.integers(encoded)));
    }
    return input instanceof Input.Numeric
        ? graph.unsqueeze(graph.input(input.name(), Element.DOUBLE))
        : graph.input(input.name(), Element.DOUBLE, input.width());
  }

  /** Declares a column of words, and returns the index of each as [rows, 1]. */
  private String lookUp(
      Input input, Vocabulary known, List<String> marks, ToIntFunction<String> index, int unknown) {
    Map<String, Integer> spellings = new TreeMap<>();
    Stream.of(known.values(), known.keys(), marks)
        .flatMap(List::stream)
        .flatMap(
            word -> Stream.of(word, word.toLowerCase(Locale.ROOT), word.toUpperCase(Locale.ROOT)))
        .forEach(word -> spellings.put(word, index.applyAsInt(word)));
    List<String> found =
        graph.node(
            OnnxSchema.ML_DOMAIN,
            "LabelEncoder",
            List.of(graph.input(input.name(), Element.STRING)),
            1,
            OnnxSchema.stringsAttribute("keys_strings", spellings.keySet()),
            OnnxSchema.integersAttribute("values_int64s", spellings.values()),
            attribute("default_int64", unknown));
    return graph.unsqueeze(found.get(0));
  }

  private String doubles(String tensor) {
    return graph.apply("Cast", List.of(tensor), attribute("to", Element.DOUBLE.code));
  }

  /** One value for each feature. Those of other columns get NaN, which equals and fills nothing. */
  private String forNumeric(ToDoubleFunction<Input.Numeric> value) {
    double[] values = new double[preparation.width()];
    Arrays.fill(values, Double.NaN);
    int feature = 0;
    for (Input input : preparation.inputs()) {
      if (input instanceof Input.Numeric numeric) {
        values[feature] = value.applyAsDouble(numeric);
      }
      feature += input.width();
    }
    return graph.vector(values);
  }
}
