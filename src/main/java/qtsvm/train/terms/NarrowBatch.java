package qtsvm.train.terms;

/** A batch with few enough terms for a Gram matrix. */
public sealed interface NarrowBatch extends Batch permits DenseBatch, SparseBatch {
  /** Adds Σ weights[r] z_r z_rᵀ to {@code gram}. */
  void addGram(double[] weights, Gram gram, Scratch scratch);

  /** Writes one row's features into a zeroed array. */
  void copyRow(int row, double[] out);
}
