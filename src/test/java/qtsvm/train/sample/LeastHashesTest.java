package qtsvm.train.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LeastHashesTest {
  @Property(seed = "1", tries = 200)
  void theBoundIsTheFirstDistinctHashPastTheQuotaHoweverTheyArrive(
      @ForAll @IntRange(max = 900) int count,
      @ForAll @IntRange(min = 1, max = 300) int quota,
      @ForAll @IntRange(max = 62) int bits,
      @ForAll long seed) {
    Random random = new Random(seed);
    long[] hashes = random.longs(count, 0, 1L << bits).toArray();
    LeastHashes[] parts = {new LeastHashes(quota), new LeastHashes(quota)};
    Arrays.stream(hashes).forEach(hash -> parts[random.nextInt(2)].add(hash));
    parts[0].limit(quota);

    parts[0].merge(parts[1]);

    long[] distinct = Arrays.stream(hashes).distinct().sorted().toArray();
    assertThat(parts[0].size()).isEqualTo(Math.min(quota, distinct.length));
    assertThat(parts[0].bound())
        .isEqualTo(distinct.length > quota ? distinct[quota] : LeastHashes.ALL);
  }
}
