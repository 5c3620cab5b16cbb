package qtsvm.train.terms;

import java.lang.ref.WeakReference;
import java.util.Arrays;

/** Working arrays that one thread reuses from batch to batch. Their contents are undefined. */
public final class Scratch {
  /** What the arrays are for. Arrays of different uses never overlap. */
  public enum Use {
    SCALED,
    WEIGHTED,
    TERMS,
    ROWS
  }

  private static final ThreadLocal<WeakReference<Scratch>> SPARE =
      ThreadLocal.withInitial(() -> new WeakReference<>(null));

  private final double[][][] held = new double[Use.values().length][0][];

  /**
   * This thread's own, for work that lets no other use of it start meanwhile. The garbage collector
   * may take it between uses.
   */
  public static Scratch ofThread() {
    Scratch scratch = SPARE.get().get();
    if (scratch == null) {
      scratch = new Scratch();
      SPARE.set(new WeakReference<>(scratch));
    }
    return scratch;
  }

  /** Exactly {@code count} arrays of at least {@code length} entries. */
  @SuppressWarnings("EnumOrdinal")
  public double[][] arrays(Use use, int count, int length) {
    double[][] arrays = held[use.ordinal()];
    if (arrays.length != count || arrays[0].length < length) {
      arrays = new double[count][];
      Arrays.setAll(arrays, i -> new double[length]);
      held[use.ordinal()] = arrays;
    }
    return arrays;
  }
}
