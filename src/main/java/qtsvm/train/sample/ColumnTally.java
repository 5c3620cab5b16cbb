package qtsvm.train.sample;

import java.io.Serializable;
import java.util.Arrays;
import qtsvm.model.Encoding;

/**
 * How often each column has a value other than 0, a gap, or each category other than 0, and how far
 * its values reach. It is a hash table by column and {@link Encoding} code, so its size follows
 * what occurs and not the width.
 */
final class ColumnTally implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int COUNT = 0;
  private static final int WEIGHT = 1;
  private static final int LEAST = 2;
  private static final int GREATEST = 3;
  private static final int FIELDS = 4;

  /** 0 marks a free slot. */
  private long[] keys = new long[16];

  private double[] fields = new double[FIELDS * 16];
  private int size;

  /** Keys sort as an encoding's features do. */
  static long key(int column, int code) {
    return ((long) column << 32) + code - Encoding.VALUE + 1;
  }

  static int column(long key) {
    return (int) (key >> 32);
  }

  static int code(long key) {
    return (int) key + Encoding.VALUE - 1;
  }

  void add(long key, double count, double weight, double least, double greatest) {
    int slot = slot(key);
    int at = FIELDS * slot;
    boolean fresh = keys[slot] == 0;
    fields[at + COUNT] += count;
    fields[at + WEIGHT] += weight;
    fields[at + LEAST] = fresh ? least : Math.min(fields[at + LEAST], least);
    fields[at + GREATEST] = fresh ? greatest : Math.max(fields[at + GREATEST], greatest);
    keys[slot] = key;
    if (fresh && ++size > 0.7 * keys.length) {
      long[] oldKeys = keys;
      double[] oldFields = fields;
      keys = new long[2 * oldKeys.length];
      fields = new double[2 * oldFields.length];
      size = 0;
      addAll(oldKeys, oldFields);
    }
  }

  void merge(ColumnTally other) {
    addAll(other.keys, other.fields);
  }

  /** All that occur, ascending. */
  long[] keys() {
    return Arrays.stream(keys).filter(key -> key != 0).sorted().toArray();
  }

  double count(long key) {
    return fields[FIELDS * slot(key) + COUNT];
  }

  double weight(long key) {
    return fields[FIELDS * slot(key) + WEIGHT];
  }

  /** The least value, or 0 of none. */
  double least(long key) {
    return fields[FIELDS * slot(key) + LEAST];
  }

  double greatest(long key) {
    return fields[FIELDS * slot(key) + GREATEST];
  }

  private void addAll(long[] otherKeys, double[] other) {
    for (int slot = 0, at = 0; slot < otherKeys.length; slot++, at += FIELDS) {
      if (otherKeys[slot] != 0) {
        add(
            otherKeys[slot],
            other[at + COUNT],
            other[at + WEIGHT],
            other[at + LEAST],
            other[at + GREATEST]);
      }
    }
  }

  /** The hash depends on the table's size, or copying one table into a smaller would cluster. */
  private int slot(long key) {
    long mixed = (key + keys.length) * 0x9E3779B97F4A7C15L;
    int slot = (int) (((mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L) >>> 33) & (keys.length - 1);
    while (keys[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }
}
