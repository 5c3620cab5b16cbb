package qtsvm.train.terms;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import qtsvm.linalg.Arithmetic;
import qtsvm.model.Axes;
import qtsvm.model.SurfaceKind;

/**
 * The map from a row x to z = [lvec(x), x, 1]. With a last feature that is always 1, term t is
 * {@code factor(t) * x[first(t)] * x[second(t)]}, where first(t) ≤ second(t).
 *
 * <p>Wide data has z = [lvec(h), h, 1, u] for its axes h and all its features u. The terms in h are
 * the head, and are numbered as above. The rest are the tail.
 */
public final class Terms implements Serializable {
  private static final long serialVersionUID = 1L;

  public final SurfaceKind kind;

  /** The length of x, or of h. */
  public final int features;

  /** Null unless the data are wide. */
  public final @Nullable Axes axes;

  /** The number of terms, d. */
  public final int count;

  /** The number of terms before the tail. The last of them is the constant. */
  public final int head;

  /** Where the linear terms begin. */
  public final int linearStart;

  /** The squared length of each axis that mixes features. */
  private final double[] axisSquares;

  private final short[] first;
  private final short[] second;

  /** The terms of narrow data. */
  public Terms(SurfaceKind kind, int features) {
    this(kind, features, null, 0);
  }

  /** The terms of wide data with this many features. */
  public Terms(SurfaceKind kind, Axes axes, int features) {
    this(kind, axes.size(), axes, features);
  }

  private Terms(SurfaceKind kind, int features, @Nullable Axes axes, int tail) {
    this.axes = axes;
    this.axisSquares =
        axes == null
            ? new double[0]
            : Arrays.stream(axes.weights())
                .mapToDouble(axis -> Arithmetic.dot(axis, axis))
                .toArray();
    this.kind = kind;
    this.features = features;
    this.head = Math.toIntExact(kind.terms(features));
    this.count = head + tail;
    this.linearStart = head - features - 1;
    this.first = new short[head];
    this.second = new short[head];
    for (int i = 0; i <= features; i++) {
      for (int j = i; j < productsEnd(i); j++) {
        first[product(i, j)] = (short) i;
        second[product(i, j)] = (short) j;
      }
      first[linearStart + i] = (short) i;
      second[linearStart + i] = (short) features;
    }
  }

  /** Whether there is a tail, and so no Gram matrix. */
  public boolean isWide() {
    return axes != null;
  }

  /** The term that is always 1. */
  public int constant() {
    return head - 1;
  }

  /**
   * Scales each axis's linear entry of a ridge, in place, to what the same function would pay in
   * the tail. The axes are scaled for the sake of their products, which must not cost their linear
   * terms.
   */
  public void matchTail(double[] ridge) {
    for (int a = 0; a < axisSquares.length; a++) {
      ridge[linearStart + a] *= axisSquares[a];
    }
  }

  /** Takes from the tail, in place, what the head's linear terms can say instead. */
  public void removeAxes(double[] w) {
    Axes leading = requireNonNull(axes);
    int[] inputs = leading.inputs();
    double[] rest = new double[inputs.length];
    if (leading.weights().length > 0) {
      Arrays.setAll(rest, i -> w[head + inputs[i]]);
    }
    for (int a = 0; a < axisSquares.length; a++) {
      double[] axis = leading.weights()[a];
      Arithmetic.addScaled(rest, -Arithmetic.dot(axis, rest) / axisSquares[a], axis);
    }
    for (int i = 0; i < inputs.length; i++) {
      w[head + inputs[i]] = rest[i];
    }
  }

  public int first(int term) {
    return first[term];
  }

  public int second(int term) {
    return second[term];
  }

  /** lvec halves the squares. */
  public double factor(int term) {
    return term < linearStart && first[term] == second[term] ? 0.5 : 1;
  }

  /** The term of x[i] * x[j], for two real features with i ≤ j &lt; productsEnd(i). */
  public int product(int i, int j) {
    return kind == SurfaceKind.QUADRATIC ? byRows(features, i, j) : i;
  }

  /** The position of (i, j), i ≤ j, in the upper triangle of a matrix of this size, by rows. */
  static int byRows(int size, int i, int j) {
    return i * size - i * (i + 1) / 2 + j;
  }

  /** The coefficients of ‖W x + b‖², which is itself a surface of this kind. */
  double[] squaredSlope(double[] w) {
    double[] result = new double[count];
    int[] at = new int[features + 1];
    double[] row = new double[features + 1];
    for (int i = 0; i < features; i++) {
      // Entry i of the gradient is row·(x, 1); its square is added pair by pair.
      int size = 0;
      for (int j = kind == SurfaceKind.QUADRATIC ? 0 : i; j < productsEnd(i); j++) {
        at[size] = j;
        row[size++] = w[product(Math.min(i, j), Math.max(i, j))];
      }
      double b = w[linearStart + i];
      for (int p = 0; p < size; p++) {
        int term = product(at[p], at[p]);
        for (int q = p; q < size; q++) {
          result[term++] += 2 * row[p] * row[q];
        }
        result[linearStart + at[p]] += 2 * row[p] * b;
      }
      result[head - 1] += b * b;
    }
    for (int t = head; t < count; t++) {
      result[head - 1] += w[t] * w[t];
    }
    return result;
  }

  private int productsEnd(int i) {
    return switch (kind) {
      case QUADRATIC -> features;
      case DIAGONAL -> Math.min(i + 1, features);
      case LINEAR -> i;
    };
  }
}
