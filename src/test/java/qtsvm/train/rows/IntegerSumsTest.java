package qtsvm.train.rows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.lang3.SerializationUtils;

class IntegerSumsTest {
  @Property(seed = "1", tries = 100)
  void packedPairsAddUpSeparately(@ForAll @Size(max = 50) List<Short> numbers) {
    long sum = numbers.stream().mapToLong(x -> IntegerSums.pack(x, -3 * x)).sum();

    int expected = numbers.stream().mapToInt(x -> x).sum();
    assertThat(IntegerSums.high(sum)).isEqualTo(expected);
    assertThat(IntegerSums.low(sum)).isEqualTo(-3 * expected);
  }

  @Property(seed = "2", tries = 50)
  void sumsSurviveSerialisationAndZerosTakeABitEach(
      @ForAll long seed, @ForAll @IntRange(max = 3000) int length) {
    Random random = new Random(seed);
    IntegerSums sums = new IntegerSums(0, length);
    Arrays.setAll(sums.array(1), i -> i % 10 == 0 ? random.nextLong() : 0);

    byte[] bytes = SerializationUtils.serialize(sums);

    assertThat(SerializationUtils.<IntegerSums>deserialize(bytes).array(1))
        .isEqualTo(sums.array(1));
    assertThat(bytes.length).isLessThan(length + 200);
  }
}
