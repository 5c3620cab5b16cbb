package qtsvm.report.cards;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import qtsvm.model.Axes;
import qtsvm.model.Encoding;
import qtsvm.model.FeatureRow;
import qtsvm.model.Surface;
import qtsvm.model.SurfaceKind;
import qtsvm.model.TwinModel;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.OneHotInput;

/**
 * How much each square and product of features moves the surfaces: the standard deviation of the
 * term over the rows, as a share of that of f, averaged over the classes. Features are centred on
 * their means first, so that a product does not pass off a linear effect as its own.
 */
final class Interactions {
  private final TwinModel twin;
  private final List<FeatureRow> rows;

  /** The encoded features that have products. */
  private final int[] curved;

  private final double[] means;

  /** Whether a feature takes more than two values. If not, its square is linear in it. */
  private final boolean[] bends;

  private Interactions(TwinModel twin, List<FeatureRow> rows) {
    this.twin = twin;
    this.rows = rows;
    Axes axes = twin.axes();
    this.curved =
        axes == null ? IntStream.range(0, twin.encoding().size()).toArray() : axes.inputs();
    this.means = new double[curved.length];
    this.bends = new boolean[means.length];
    double[] first = dense(rows.get(0));
    double[] second = first.clone();
    for (FeatureRow row : rows) {
      double[] x = dense(row);
      for (int i = 0; i < x.length; i++) {
        means[i] += x[i] / rows.size();
        if (second[i] == first[i]) {
          second[i] = x[i];
        }
        bends[i] |= x[i] != first[i] && x[i] != second[i];
      }
    }
  }

  /** Why a model has no products of features to show, if it has none. */
  static Optional<String> absence(TwinModel twin) {
    Axes axes = twin.axes();
    if (twin.surfaces().get(0).kind() == SurfaceKind.LINEAR) {
      return Optional.of("None: this model's surfaces are flat.");
    }
    return axes != null && axes.weights().length > 0
        ? Optional.of("With so many features, the surfaces bend along blends of all of them.")
        : Optional.empty();
  }

  static List<Strength> of(TwinModel twin, FeatureNames names, List<FeatureRow> rows) {
    return absence(twin).isPresent() ? List.of() : new Interactions(twin, rows).strengths(names);
  }

  private List<Strength> strengths(FeatureNames names) {
    boolean products = twin.surfaces().get(0).kind() == SurfaceKind.QUADRATIC;
    List<int[]> pairs = new ArrayList<>();
    for (int i = 0; i < means.length; i++) {
      for (int j = i; j < (products ? means.length : i + 1); j++) {
        pairs.add(new int[] {i, j});
      }
    }
    double[] spreads = spreads(pairs);
    double[] weights = weights(pairs.size());
    Encoding encoding = twin.encoding();
    List<Strength> strengths = new ArrayList<>();
    for (int term = 0; term < pairs.size(); term++) {
      int i = curved[pairs.get(term)[0]];
      int j = curved[pairs.get(term)[1]];
      double strength = weights[term] * spreads[term];
      // The categories of one column, or its value and its absence, exclude each other.
      Input input = names.input(encoding.columns()[i]);
      boolean exclusive =
          encoding.columns()[i] == encoding.columns()[j]
              || (input instanceof OneHotInput && input.equals(names.input(encoding.columns()[j])));
      if (i == j && bends[pairs.get(term)[0]]) {
        strengths.add(new Strength(() -> names.of(encoding, i) + "²", strength / 2));
      } else if (!exclusive) {
        strengths.add(
            new Strength(() -> names.of(encoding, i) + " × " + names.of(encoding, j), strength));
      }
    }
    return strengths;
  }

  /** The standard deviation of each product of centred features. */
  private double[] spreads(List<int[]> pairs) {
    Spread spread = new Spread(pairs.size());
    double[] products = new double[pairs.size()];
    for (FeatureRow row : rows) {
      double[] x = dense(row);
      for (int term = 0; term < products.length; term++) {
        int[] pair = pairs.get(term);
        products[term] = (x[pair[0]] - means[pair[0]]) * (x[pair[1]] - means[pair[1]]);
      }
      spread.add(products);
    }
    return spread.deviations();
  }

  /** Each term's absolute coefficient per standard deviation of f, averaged over the surfaces. */
  private double[] weights(int terms) {
    List<Surface> surfaces = twin.surfaces();
    Spread spread = new Spread(surfaces.size());
    rows.forEach(row -> spread.add(twin.values(row)));
    double[] deviations = spread.deviations();
    double[] weights = new double[terms];
    for (int k = 0; k < surfaces.size(); k++) {
      double[] coefficients = surfaces.get(k).coefficients();
      for (int term = 0; term < terms && deviations[k] > 0; term++) {
        weights[term] += Math.abs(coefficients[term]) / deviations[k] / surfaces.size();
      }
    }
    return weights;
  }

  private double[] dense(FeatureRow row) {
    return Axes.of(curved).gather(twin.encoding().apply(row));
  }
}
