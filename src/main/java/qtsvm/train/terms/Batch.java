package qtsvm.train.terms;

/** Scaled rows, and the three sums over their terms z that every loss is made of. */
public sealed interface Batch permits NarrowBatch, WideBatch {
  RowTags tags();

  default short[] classes() {
    return tags().classes();
  }

  default double[] weights() {
    return tags().weights();
  }

  default int rows() {
    return classes().length;
  }

  /** How many rows were set aside. */
  default int wildRows() {
    int count = 0;
    for (double weight : weights()) {
      count += weight == 0 ? 1 : 0;
    }
    return count;
  }

  /** How many feature values it holds. */
  long entries();

  /** The length of the arrays that the methods below take: the rows and some padding. */
  int length();

  /** Sets {@code out[r]} to w·z_r. */
  void values(Terms terms, double[] w, double[] out);

  /** The same for several w. */
  default void values(Terms terms, double[][] w, double[][] out) {
    for (int i = 0; i < w.length; i++) {
      values(terms, w[i], out[i]);
    }
  }

  /** Adds Σ factors[r] z_r to {@code sum}. The factors of the padding are 0. */
  void addTerms(Terms terms, double[] factors, double[] sum, Scratch scratch);

  /** The same for several sums. */
  default void addTerms(Terms terms, double[][] factors, double[][] sums, Scratch scratch) {
    for (int i = 0; i < sums.length; i++) {
      addTerms(terms, factors[i], sums[i], scratch);
    }
  }
}
