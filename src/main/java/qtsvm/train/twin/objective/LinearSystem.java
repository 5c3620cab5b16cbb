package qtsvm.train.twin.objective;

/** One reweighting step's system H w = Σ v k s t z, where H = Σ v k s z zᵀ + c1 I, factored. */
public sealed interface LinearSystem extends Inverse
    permits DirectSystem, IterativeSystem, WoodburySystem {
  /** The w that solves it. */
  double[] solution();
}
