package qtsvm.train.sample;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The smallest distinct hashes of a set of rows. The rows under its {@link #bound} are a uniform
 * sample that does not depend on their order, partitioning or repeats.
 */
final class LeastHashes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Above every hash. */
  static final long ALL = 1L << 62;

  private int quota;
  private long bound = ALL;
  private long[] hashes = new long[0];
  private int size;

  /** How many of the hashes are known to be in order. */
  private int ascending;

  LeastHashes(int quota) {
    this.quota = quota;
  }

  void add(long hash) {
    if (hash < bound) {
      if (size == hashes.length) {
        if (size > quota) {
          compact();
        }
        hashes = Arrays.copyOf(hashes, 2 * size + 16);
      }
      hashes[size++] = hash;
    }
  }

  void merge(LeastHashes other) {
    quota = Math.min(quota, other.quota);
    bound = Math.min(bound, other.bound);
    for (int i = 0; i < other.size; i++) {
      add(other.hashes[i]);
    }
  }

  /** Keeps at most this many hashes from now on. */
  void limit(int newQuota) {
    quota = Math.min(quota, newQuota);
    compact();
  }

  /** How many entries are held, counting some that will be dropped. */
  int buffered() {
    return size;
  }

  /** The number of distinct hashes under the bound. */
  int size() {
    compact();
    return size;
  }

  /** The least hash that is not kept, or {@link #ALL}. */
  long bound() {
    compact();
    return bound;
  }

  /** The bound of a smaller sample, of at most this many hashes. */
  long bound(int count) {
    return size() > count ? hashes[count] : bound;
  }

  /** Sorts the first few. Hashes are spread evenly, so their leading bits do most of the work. */
  static void sort(long[] hashes, int size) {
    long all = 1;
    for (int i = 0; i < size; i++) {
      all |= hashes[i];
    }
    int shift = Math.max(0, Long.numberOfLeadingZeros(size) - Long.numberOfLeadingZeros(all));
    int[] ends = new int[(int) (all >>> shift) + 2];
    long[] unsorted = Arrays.copyOf(hashes, size);
    for (long hash : unsorted) {
      ends[(int) (hash >>> shift) + 1]++;
    }
    for (int slot = 1; slot < ends.length; slot++) {
      ends[slot] += ends[slot - 1];
    }
    for (long hash : unsorted) {
      hashes[ends[(int) (hash >>> shift)]++] = hash;
    }
    for (int slot = 0, from = 0; slot < ends.length; from = ends[slot++]) {
      if (ends[slot] > from + 1) {
        Arrays.sort(hashes, from, ends[slot]);
      }
    }
  }

  private void compact() {
    if (size > ascending) {
      sort(hashes, size);
    }
    int kept = 0;
    for (int i = 0; i < size && hashes[i] < bound; i++) {
      if (kept == 0 || hashes[i] != hashes[kept - 1]) {
        if (kept == quota) {
          bound = hashes[i];
        } else {
          hashes[kept++] = hashes[i];
        }
      }
    }
    size = kept;
    ascending = kept;
    if (hashes.length > 2 * size + 16) {
      hashes = Arrays.copyOf(hashes, size);
    }
  }
}
