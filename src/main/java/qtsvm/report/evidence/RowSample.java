package qtsvm.report.evidence;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The rows with the least random keys, and of a rare class a few more. Within each class it is a
 * uniform sample, and it does not depend on how the rows were split into partitions.
 */
public final class RowSample implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int size;
  private final int classes;
  private List<Observation> rows = new ArrayList<>();

  RowSample(int size, int classes) {
    this.size = size;
    this.classes = classes;
  }

  void add(Observation row) {
    rows.add(row);
    if (rows.size() >= 3 * size + classes) {
      rows = draw(size);
    }
  }

  void merge(RowSample other) {
    other.rows().forEach(this::add);
  }

  /** The whole sample, in a random order. */
  public List<Observation> rows() {
    return draw(size);
  }

  /** A smaller sample: about {@code wanted} rows, and at most a quarter more for rare classes. */
  public List<Observation> draw(int wanted) {
    int common = Math.min(wanted, size);
    int leastOfClass = Math.max(1, common / (4 * classes));
    int[] taken = new int[classes];
    List<Observation> drawn = new ArrayList<>();
    rows.sort(Comparator.comparingLong(Observation::randomKey));
    for (Observation row : rows) {
      if (drawn.size() < common || taken[row.label()] < leastOfClass) {
        drawn.add(row);
        taken[row.label()]++;
      }
    }
    return drawn;
  }
}
