package qtsvm.train.settings;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import qtsvm.model.SurfaceKind;
import qtsvm.model.TreeFields;
import qtsvm.train.settings.Settings.CapMode;
import qtsvm.train.settings.Settings.Solver;

/** The limits on what a fit takes. Each refusal names a way out. */
public final class Capacity {
  /** The most terms of a d × d system: a quadratic surface of 100 features, in about 100 MB. */
  public static final int MAX_TERMS = 5151;

  public static final int MAX_CLASSES = 1000;

  public static final int MAX_FEATURES = 1 << 24;

  /** Of wide data: the features in use, times the classes. Two classes count as one. */
  public static final long MAX_COEFFICIENTS = 1 << 26;

  /** The square of a larger feature, summed over rows, would overflow. */
  public static final double MAX_MAGNITUDE = 1e150;

  /** A search holds about 40 vectors for each surface, and the census and encoding some more. */
  private static final long BYTES_PER_COEFFICIENT = 320;

  private static final long BYTES_PER_FEATURE = 450;

  private Capacity() {}

  /** Refuses a width that the settings cannot take. */
  public static void checkWidth(int features, Settings settings) {
    if (features < 1) {
      throw new IllegalArgumentException(
          "the feature vectors are empty: give at least one feature");
    }
    if (features > MAX_FEATURES) {
      throw refusal(
          "there are %d features, and the limit is %d: hash them into fewer, with numFeatures of HashingTF or FeatureHasher",
          features, MAX_FEATURES);
    }
    SurfaceKind kind = requireNonNullElse(settings.surface(), SurfaceKind.LINEAR);
    if (fits(kind, features)) {
      return;
    }
    if (kind != SurfaceKind.LINEAR) {
      throw refusal(
          "a %s surface of %d features has %d terms, and the limit is %d: set surface=auto or surface=%s%s",
          TreeFields.word(kind),
          features,
          kind.terms(features),
          MAX_TERMS,
          fits(SurfaceKind.DIAGONAL, features) ? "diagonal" : "linear",
          needsGram(settings) && !fits(SurfaceKind.LINEAR, features)
              ? ", with solver=auto and capMode=adaptive"
              : "");
    }
    if (needsGram(settings)) {
      throw refusal(
          "solver=exact and capMode=fixed take at most %d features, and there are %d: set solver=auto and capMode=adaptive",
          MAX_TERMS - 1, features);
    }
  }

  /**
   * Whether the settings ask for the paper's own form: one surface in every column, each read as a
   * quantity, solved by d × d systems.
   */
  public static boolean asksForPlainSurface(int features, Settings settings) {
    return (settings.surface() != null || needsGram(settings))
        && fits(requireNonNullElse(settings.surface(), SurfaceKind.LINEAR), features);
  }

  /**
   * Refuses a fit whose d × d systems, one for each function, cannot be held at once.
   *
   * @param size the side of a system
   * @param heap the driver's memory, in bytes
   */
  public static void checkSystems(int functions, long size, long heap) {
    requireHeap(
        4 * size * size * functions,
        heap,
        String.format(Locale.ROOT, "%d classes with a system of %d unknowns each", functions, size),
        "choose a smaller surface, such as surface=linear");
  }

  /** Refuses wide data with more coefficients than the limit, or than the driver can work on. */
  public static void checkCoefficients(int functions, int features, long heap) {
    String what =
        String.format(Locale.ROOT, "%d features in use, for %d surfaces,", features, functions);
    String cure = "hash the features into fewer, with numFeatures of HashingTF or FeatureHasher";
    long coefficients = (long) functions * features;
    if (coefficients > MAX_COEFFICIENTS) {
      throw refusal(
          "%s make %d coefficients, and the limit is %d: %s",
          what, coefficients, MAX_COEFFICIENTS, cure);
    }
    requireHeap(
        BYTES_PER_COEFFICIENT * coefficients + BYTES_PER_FEATURE * features, heap, what, cure);
  }

  private static void requireHeap(long bytes, long heap, String what, String cure) {
    if (bytes > heap) {
      throw refusal(
          "%s need over %d MB on the driver, which has %d MB: set spark.driver.memory to %dg, or %s",
          what, bytes >> 20, heap >> 20, ((2 * bytes) >> 30) + 1, cure);
    }
  }

  private static boolean needsGram(Settings settings) {
    return settings.solver() == Solver.EXACT || settings.capMode() == CapMode.FIXED;
  }

  private static IllegalArgumentException refusal(String format, Object... arguments) {
    return new IllegalArgumentException(String.format(Locale.ROOT, format, arguments));
  }

  /** Whether this surface can be solved by a d × d system. */
  public static boolean fits(SurfaceKind kind, int features) {
    return kind.terms(features) <= MAX_TERMS;
  }
}
