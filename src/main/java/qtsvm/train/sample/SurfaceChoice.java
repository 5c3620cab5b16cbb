package qtsvm.train.sample;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.Axes;
import qtsvm.model.Encoding;
import qtsvm.model.SurfaceKind;
import qtsvm.train.settings.Capacity;
import qtsvm.train.settings.Settings;
import qtsvm.train.terms.BatchEncoder;
import qtsvm.train.terms.Terms;

/**
 * Which features get products.
 *
 * @param curved for wide data, those features, ascending; null where the surface reads them all
 */
record SurfaceChoice(SurfaceKind kind, int @Nullable [] curved) {
  /** Up to here a quadratic surface is cheap at any number of rows. */
  static final int CHEAP_FEATURES = 64;

  /** With so few rows, the row-sized system is cheap at any width. */
  private static final int FEW_ROWS = 1000;

  /** A dearer surface must have this many rows for each term to be worth its cost. */
  private static final int ROWS_PER_TERM = 20;

  /** In multiply-adds: 37 features for three classes, or 25 for twenty-six. */
  private static final double DEAR_FACTORING = 2e8;

  /** So many features of 0 or 1 add little to the cost of a quadratic surface. */
  private static final int FEW_INDICATORS = 8;

  /** Classes with this share of the weight are rare, and need this many rows for each term. */
  private static final double RARE = 0.01;

  private static final int RARE_ROWS_PER_TERM = 5;

  private static final int MANY_ROWS = 200_000;

  /** Up to here a linear surface is quickest by its Gram matrix, which needs the fewest passes. */
  private static final int CHEAP_LINEAR_FEATURES = 500;

  /** How many axes wide data has. */
  private static final int AXES = 40;

  /** A feature is common if it is other than 0 in this share of the rows. */
  private static final double COMMON = 0.1;

  /** Rarer features than this never get products, which would nearly all be 0. */
  private static final double LEAST_FILL = 0.02;

  /**
   * With more rare quantities than this, the row is a bag of words. Its common words are its least
   * telling, so only features that are nearly always there get products.
   */
  private static final int VOCABULARY = 1000;

  private static final double FULL = 0.9;

  /** The surface for these features, in this many distinct rows. */
  static SurfaceChoice of(FeatureList list, int width, double rows, Settings settings) {
    double[] fills = list.fills();
    int features = fills.length;
    boolean plain = Capacity.asksForPlainSurface(width, settings);
    SurfaceKind asked = settings.surface();
    if (asked != null) {
      return new SurfaceChoice(asked, plain ? null : new int[0]);
    }
    boolean worthIt =
        features <= CHEAP_FEATURES
            || rows <= FEW_ROWS
            || rows >= ROWS_PER_TERM * SurfaceKind.QUADRATIC.terms(features);
    if (worthIt && Capacity.fits(SurfaceKind.QUADRATIC, features)) {
      return new SurfaceChoice(SurfaceKind.QUADRATIC, null);
    }
    if (plain) {
      return new SurfaceChoice(
          Capacity.fits(SurfaceKind.DIAGONAL, features) ? SurfaceKind.DIAGONAL : SurfaceKind.LINEAR,
          null);
    }
    long rare =
        IntStream.range(0, features)
            .filter(j -> fills[j] < LEAST_FILL && list.code(j) == Encoding.VALUE)
            .count();
    double leastFill = rare > VOCABULARY ? FULL : LEAST_FILL;
    long common = Arrays.stream(fills).filter(fill -> fill >= COMMON).count();
    int[] curved =
        IntStream.range(0, features)
            .filter(j -> fills[j] >= leastFill)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -(float) fills[j]))
            .limit(Math.max(common, AXES))
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    return new SurfaceChoice(
        curved.length == 0 ? SurfaceKind.LINEAR : SurfaceKind.QUADRATIC, curved);
  }

  /** This choice, or that for wide data if many classes would each factor a large system. */
  SurfaceChoice withoutDearSystems(double[] fills, int functions) {
    int features = fills.length;
    boolean dear =
        curved == null
            && features <= CHEAP_FEATURES
            && functions > 1
            && functions * Math.pow((double) kind.terms(features), 3) / 6 > DEAR_FACTORING;
    return dear
        ? new SurfaceChoice(
            kind, IntStream.range(0, features).filter(j -> fills[j] >= LEAST_FILL).toArray())
        : this;
  }

  /**
   * This choice, cut down if many features are categories or the marks of gaps. They get no
   * products, and among very many rows nothing does: layers read such a table far better.
   */
  SurfaceChoice besideLayers(FeatureList list, double rows) {
    long others =
        IntStream.range(0, list.size()).filter(j -> list.code(j) != Encoding.VALUE).count();
    if (others <= FEW_INDICATORS) {
      return this;
    }
    int[] quantities =
        IntStream.range(0, rows > MANY_ROWS ? 0 : list.size())
            .filter(
                j -> isCurved(j) && list.code(j) == Encoding.VALUE && list.fills()[j] >= LEAST_FILL)
            .toArray();
    return quantities.length > 0
        ? new SurfaceChoice(kind, quantities)
        : new SurfaceChoice(
            SurfaceKind.LINEAR, list.size() <= CHEAP_LINEAR_FEATURES ? null : quantities);
  }

  /** This choice, or a linear one if the rows of the rare classes are too few for its products. */
  SurfaceChoice forClasses(int features, double rows, double commonestShare) {
    double others = (1 - commonestShare) * rows;
    return curved == null
            && commonestShare > 1 - RARE
            && others < RARE_ROWS_PER_TERM * kind.terms(features)
        ? new SurfaceChoice(SurfaceKind.LINEAR, null)
        : this;
  }

  boolean isCurved(int feature) {
    return curved == null || Arrays.binarySearch(curved, feature) >= 0;
  }

  /**
   * The terms: of the curved features if they are few, and else of their leading principal axes.
   */
  Terms terms(DriverSample sample, BatchEncoder encoder) {
    int features = encoder.encoding().size();
    if (curved == null) {
      return new Terms(kind, features);
    }
    return new Terms(
        kind,
        curved.length <= CHEAP_FEATURES
            ? Axes.of(curved)
            : LeadingAxes.of(curved, AXES, sample, encoder),
        features);
  }
}
