package qtsvm.train.layers.trees;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import qtsvm.model.layers.Binning;
import qtsvm.train.layers.bins.BinnedRows;
import qtsvm.train.layers.loss.Gradients;
import qtsvm.train.rows.IntegerSums;

/**
 * The histograms that one pass sums: for the newest leaves of every tree that is growing, each
 * column's curvature and gradients by slot. They are integers, two to a long, so one addition adds
 * both and the order of the rows does not matter.
 *
 * @param leaves by tree: those that want a histogram. Taken in this order, they are the nodes
 * @param mixing by target and output: how the outputs' gradients make the one or three targets
 * @param scale the integer that stands for 1
 * @param rate the step that an older tree is expected to take
 * @param ridge on such a step, for one chunk
 */
public record Histograms(
    List<Slots> columns, int[][] leaves, float[][] mixing, double scale, double rate, double ridge)
    implements Serializable {
  /** More outputs are mixed at random into this many targets. */
  private static final int TARGETS = 3;

  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

  /** Columns are summed four abreast, so that no addition waits for the one before it. */
  private static final int ABREAST = 4;

  /** Histograms for rows of this total weight, whose sums then fit in an int. */
  public static Histograms of(
      List<Slots> columns,
      int[][] leaves,
      int outputs,
      double weight,
      double rate,
      double ridge,
      SplittableRandom random) {
    return new Histograms(columns, leaves, mixing(outputs, random), 0x1p29 / weight, rate, ridge);
  }

  /**
   * Many outputs get directions that are spread evenly over a sphere, in random order. Two that
   * shared one would cancel, and hide the splits that tell their classes apart.
   */
  private static float[][] mixing(int outputs, SplittableRandom random) {
    float[][] mixing = new float[outputs == 1 ? 1 : TARGETS][outputs];
    if (outputs <= TARGETS) {
      IntStream.range(0, outputs).forEach(k -> mixing[k][k] = 1);
      return mixing;
    }
    int[] order = random.ints(0, outputs).distinct().limit(outputs).toArray();
    for (int i = 0; i < outputs; i++) {
      double height = 1 - (2.0 * i + 1) / outputs;
      double radius = Math.sqrt(1 - height * height);
      mixing[0][order[i]] = (float) height;
      mixing[1][order[i]] = (float) (radius * StrictMath.cos(GOLDEN_ANGLE * i));
      mixing[2][order[i]] = (float) (radius * StrictMath.sin(GOLDEN_ANGLE * i));
    }
    return mixing;
  }

  /** The longs that a slot takes, for this many outputs. */
  public static int planes(int outputs) {
    return outputs == 1 ? 1 : 2;
  }

  /** The length of the sums. */
  public int length() {
    return nodes() * planes(mixing.length) * offsets()[columns.size() + 1];
  }

  int nodes() {
    return Arrays.stream(leaves).mapToInt(each -> each.length).sum();
  }

  /**
   * Where each column's slots begin in a plane, then the place of the node's count of rows, and
   * then the length of a plane. The place after the count takes what pads the last four columns.
   */
  int[] offsets() {
    int[] offsets = new int[columns.size() + 2];
    for (int c = 0; c < columns.size(); c++) {
      offsets[c + 1] = offsets[c] + columns.get(c).count();
    }
    offsets[columns.size() + 1] = offsets[columns.size()] + 2;
    return offsets;
  }

  /**
   * Adds a chunk's drawn rows. Trees that grow at once would all go after the same errors, so each
   * is shown the gradients that will be left once the older ones have taken their steps.
   *
   * @param rowLeaves by tree and row: the row's leaf
   */
  public void add(
      long[] sums,
      BinnedRows rows,
      Gradients gradients,
      Gradients.Draw draw,
      List<byte[]> rowLeaves,
      SplittableRandom random) {
    int[] drawn = draw.rows();
    int[] offsets = offsets();
    int planeLength = offsets[columns.size() + 1];
    float[][] numbers = numbers(gradients, draw);
    int[][] slots = slots(rows, drawn);
    byte[] leafOf = new byte[drawn.length];
    int[] members = new int[drawn.length];
    int[] starts = new int[drawn.length];
    long[] values = new long[drawn.length];
    int planes = numbers.length / 2;
    for (int tree = 0, node = 0; tree < leaves.length; tree++) {
      byte[] ofAll = rowLeaves.get(tree);
      for (int i = 0; i < drawn.length; i++) {
        leafOf[i] = ofAll[drawn[i]];
      }
      int[] startOf = new int[TreeLevel.MAX_LEAVES];
      Arrays.fill(startOf, -1);
      for (int leaf : leaves[tree]) {
        startOf[leaf] = node++ * planes * planeLength;
      }
      int count = leaves[tree].length == 0 ? 0 : members(leafOf, startOf, members, starts);
      for (int i = 0; i < count; i++) {
        sums[starts[i] + offsets[columns.size()]]++;
      }
      for (int plane = 0; plane < planes; plane++) {
        quantise(
            numbers[2 * plane + 1], numbers[2 * plane], members, count, random.nextInt(), values);
        for (int group = 0; group < slots.length; group++) {
          int[] at = new int[ABREAST];
          for (int c = 0; c < ABREAST; c++) {
            int column = group * ABREAST + c;
            at[c] =
                plane * planeLength + (column < columns.size() ? offsets[column] : planeLength - 1);
          }
          addFour(sums, at, slots[group], values, members, starts, count);
        }
      }
      for (int t = 1; t < numbers.length && rate > 0 && tree + 1 < leaves.length; t++) {
        anticipate(numbers[t], numbers[0], leafOf);
      }
    }
  }

  /** Takes from the gradients what a step by each leaf's constant would. */
  private void anticipate(float[] gradient, float[] curvature, byte[] leafOf) {
    float[] steps = new float[TreeLevel.MAX_LEAVES];
    float[] curvatures = new float[TreeLevel.MAX_LEAVES];
    for (int i = 0; i < leafOf.length; i++) {
      steps[leafOf[i] & 0xFF] += gradient[i];
      curvatures[leafOf[i] & 0xFF] += curvature[i];
    }
    for (int leaf = 0; leaf < steps.length; leaf++) {
      steps[leaf] *= (float) (rate / (curvatures[leaf] + ridge * scale));
    }
    for (int i = 0; i < leafOf.length; i++) {
      gradient[i] -= steps[leafOf[i] & 0xFF] * curvature[i];
    }
  }

  /** Lists the drawn rows whose leaves want a histogram, and where that begins. */
  private static int members(byte[] leafOf, int[] startOf, int[] members, int[] starts) {
    int count = 0;
    for (int i = 0; i < leafOf.length; i++) {
      int start = startOf[leafOf[i] & 0xFF];
      members[count] = i;
      starts[count] = start;
      count += ~start >>> 31;
    }
    return count;
  }

  private static void addFour(
      long[] sums, int[] at, int[] slots, long[] values, int[] members, int[] starts, int count) {
    int a = at[0];
    int b = at[1];
    int c = at[2];
    int d = at[3];
    for (int i = 0; i < count; i++) {
      int packed = slots[members[i]];
      long value = values[i];
      int start = starts[i];
      sums[start + a + (packed & 0xFF)] += value;
      sums[start + b + (packed >> 8 & 0xFF)] += value;
      sums[start + c + (packed >> 16 & 0xFF)] += value;
      sums[start + d + (packed >>> 24)] += value;
    }
  }

  /** By group of columns and drawn row: the four slots, a byte each. */
  private int[][] slots(BinnedRows rows, int[] drawn) {
    int[][] packed = new int[(columns.size() + ABREAST - 1) / ABREAST][drawn.length];
    int[] slotOf = new int[Binning.MAX_BINS];
    for (int c = 0; c < columns.size(); c++) {
      Slots column = columns.get(c);
      for (int bin = 0; bin < column.bins(); bin++) {
        slotOf[bin] = column.slot(bin) << (Byte.SIZE * (c % ABREAST));
      }
      byte[] bins = rows.bins()[column.column()];
      int[] out = packed[c / ABREAST];
      for (int i = 0; i < drawn.length; i++) {
        out[i] |= slotOf[bins[drawn[i]] & 0xFF];
      }
    }
    return packed;
  }

  /** By drawn row, in the units of the sums: the curvature, and then each target. */
  private float[][] numbers(Gradients gradients, Gradients.Draw draw) {
    int[] drawn = draw.rows();
    float[][] numbers = new float[mixing.length + 1][drawn.length];
    addScaled(numbers[0], (float) scale, gradients.shared(), drawn);
    for (int t = 0; t < mixing.length; t++) {
      for (int k = 0; k < mixing[t].length; k++) {
        addScaled(numbers[t + 1], (float) scale * mixing[t][k], gradients.gradient()[k], drawn);
      }
    }
    for (float[] each : numbers) {
      for (int i = 0; i < each.length; i++) {
        each[i] *= draw.factors()[i];
      }
    }
    return numbers;
  }

  /**
   * Packs the members' numbers, rounded at random so that no sum is biased. The rows are in random
   * order, so a sequence that covers the fractions evenly will do.
   */
  private static void quantise(
      float[] high, float[] low, int[] members, int count, int seed, long[] values) {
    for (int i = 0, sequence = seed; i < count; i++, sequence += 0x9E3779B9) {
      int fraction = sequence >>> 16;
      values[i] =
          IntegerSums.pack(
              (int) (((long) (0x1p16f * high[members[i]]) + fraction) >> 16),
              (int) (((long) (0x1p16f * low[members[i]]) + fraction) >> 16));
    }
  }

  private static void addScaled(float[] target, float factor, float[] source, int[] rows) {
    for (int i = 0; i < rows.length && factor != 0; i++) {
      target[i] += factor * source[rows[i]];
    }
  }
}
