package qtsvm.table.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NotationTest {
  @Property(seed = "1")
  void readsWhatTheJdkWritesInEachLocale(
      @ForAll @LongRange(min = -999_999_999_999L, max = 999_999_999_999L) long cents) {
    BigDecimal amount = BigDecimal.valueOf(cents, 2);
    for (Locale locale : List.of(Locale.US, Locale.forLanguageTag("de-CH"))) {
      assertThat(DecimalMark.POINT.parse(String.format(locale, "%,.2f", amount)))
          .isEqualTo(amount.doubleValue());
    }
    for (Locale locale : List.of(Locale.GERMANY, Locale.FRANCE)) {
      assertThat(DecimalMark.COMMA.parse(String.format(locale, "%,(.2f", amount)))
          .isEqualTo(amount.doubleValue());
    }
  }

  @Property(seed = "2")
  void readsEveryDoubleExactly(@ForAll long bits) {
    double value = Double.longBitsToDouble(bits);
    assertThat(Double.valueOf(DecimalMark.POINT.parse(Double.toString(value))))
        .isEqualTo(Double.valueOf(value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "−3.5|-3.5",
        "3.5-|-3.5",
        "-$1,200|-1200",
        "12 €|12",
        "7%|0.07",
        "１２|12",
        ".5|0.5",
        "1E3|1000",
        "12,34,567|1234567"
      })
  void readsNumbersAsPeopleWriteThem(String text, double expected) {
    assertThat(DecimalMark.POINT.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "-", "3d", "1f", "0x10", "1e", "1,5", "0,125", "1.2.3", "2-3", "1 2", "(-1)", "info"
      })
  void takesNothingElseForANumber(String text) {
    assertThat(DecimalMark.POINT.parse(text)).isNaN();
  }

  @Test
  void aValueHasOneKeyInAllItsSpellings() {
    Notation plain = Notation.PLAIN;
    assertThat(List.<Object>of("1", "+1", "1.0", 1, 1f)).extracting(plain::key).containsOnly("1");
    assertThat(List.of("Café", " CAFE\u0301\u00a0", "café."))
        .extracting(plain::key)
        .containsOnly("café");
    assertThat(plain.key("12345678901234567")).isNotEqualTo(plain.key("12345678901234568"));
    assertThat(plain.key("1-")).isNotEqualTo(plain.key("-1"));
  }

  @Test
  void aDashIsAGapAmongNumbersButMayBeALabel() {
    assertThat(Notation.PLAIN.isMissingNumber("-")).isTrue();
    assertThat(Notation.PLAIN.isMissing("-")).isFalse();
    assertThat(new Notation(DecimalMark.POINT, List.of("-9999")).isMissing(-9999.0)).isTrue();
  }
}
