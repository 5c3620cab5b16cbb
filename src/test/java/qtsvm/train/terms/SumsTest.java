package qtsvm.train.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import qtsvm.model.Encoding;
import qtsvm.model.SurfaceKind;
import qtsvm.testing.Clouds;
import qtsvm.testing.Fits;
import qtsvm.testing.Oracle;
import qtsvm.testing.Table;
import qtsvm.train.rows.Block;

/** The sums over z, which the batches compute without building it, against the ones that do. */
class SumsTest {
  @Property(seed = "1")
  void denseRowsGiveTheNaiveSums(
      @ForAll SurfaceKind kind,
      @ForAll @IntRange(min = 1, max = 7) int features,
      @ForAll @IntRange(min = 1, max = 45) int rows,
      @ForAll long seed) {
    check(kind, Clouds.labelled(rows, features, 1, seed, x -> 0), DenseBatch.class);
  }

  @Property(seed = "2", tries = 12)
  void sparseRowsGiveTheNaiveSums(@ForAll SurfaceKind kind, @ForAll long seed) {
    check(kind, Clouds.labelled(60, 14, 0.09, seed, x -> 0), SparseBatch.class);
  }

  @Test
  void aFullBlockGivesTheNaiveSums() {
    check(SurfaceKind.QUADRATIC, Clouds.labelled(1024, 3, 1, 3, x -> 0), DenseBatch.class);
  }

  @Property(seed = "4")
  void theSquaredSlopeIsThatOfFiniteDifferences(@ForAll SurfaceKind kind, @ForAll long seed) {
    Random random = new Random(seed);
    Terms terms = new Terms(kind, 4);
    double[] w = random.doubles(terms.count, -1, 1).toArray();
    double[] x = random.doubles(4, -2, 2).toArray();
    double expected = 0;
    for (int i = 0; i < x.length; i++) {
      double[] ahead = x.clone();
      double[] behind = x.clone();
      ahead[i] += 0.5;
      behind[i] -= 0.5;
      expected += Math.pow(Oracle.value(kind, w, ahead) - Oracle.value(kind, w, behind), 2);
    }

    assertThat(Oracle.value(kind, terms.squaredSlope(w), x)).isCloseTo(expected, within(1e-10));
  }

  private static void check(SurfaceKind kind, Table table, Class<? extends Batch> form) {
    double[][] rows = table.features();
    Terms terms = new Terms(kind, rows[0].length);
    NarrowBatch batch = (NarrowBatch) unscaled(Fits.rows(table, 1, row -> 1).blocks());
    Random random = new Random(rows.length);
    double[] w = random.doubles(terms.count, -1, 1).toArray();
    double[] weights =
        Arrays.copyOf(
            random.doubles(rows.length).map(u -> u < 0.2 ? 0 : u).toArray(), batch.length());

    double[] values = new double[batch.length()];
    batch.values(terms, w, values);
    double[] sum = new double[terms.count];
    batch.addTerms(terms, weights, sum, new Scratch());
    Gram gram = new Gram(terms);
    batch.addGram(weights, gram, new Scratch());

    assertThat(batch).isInstanceOf(form);
    RealVector expectedSum = new ArrayRealVector(terms.count);
    for (int r = 0; r < rows.length; r++) {
      assertThat(values[r]).isCloseTo(Oracle.value(kind, w, rows[r]), within(1e-10));
      expectedSum = expectedSum.add(Oracle.terms(kind, rows[r]).mapMultiply(weights[r]));
    }
    assertThat(sum).containsExactly(expectedSum.toArray(), within(1e-10));
    RealMatrix expectedGram = Oracle.gram(kind, rows, r -> weights[r]);
    double[][] lower = gram.lower();
    for (int a = 0; a < lower.length; a++) {
      assertThat(lower[a])
          .containsExactly(Arrays.copyOf(expectedGram.getRow(a), a + 1), within(1e-9));
    }
  }

  private static Batch unscaled(List<Block> blocks) {
    int features = blocks.get(0).features();
    Encoding identity = Encoding.scaling(filled(features, 0), filled(features, 1));
    BatchEncoder scaler =
        new BatchEncoder(
            identity, null, filled(features, -99), filled(features, 99), new int[] {0});
    return scaler.encode(blocks.get(0), new Scratch());
  }

  private static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }
}
