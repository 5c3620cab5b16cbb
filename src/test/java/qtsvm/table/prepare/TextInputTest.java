package qtsvm.table.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextInputTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          The cat, the CAT!    | 2 | cat
          Привет, МИР          | 2 | мир
          Straße ＡＢＣ        | 2 | strasse abc
          हिन्दी भाषा            | 2 | भाषा
          東京の天気           | 9 | 天気
          iPhone很好           | 4 | iphone
          late again😡         | 3 | 😡
          """)
  void splitsAnyScriptIntoWords(String text, int words, String part) {
    assertThat(features(text)).hasSize(words).contains(features(part)).isSorted();
  }

  /** The values are from the same arithmetic in Python's integers. */
  @Test
  void theHashThatSavedModelsDependOnStaysAsItIs() {
    assertThat(features("refund")).containsExactly(14288);
    assertThat(features("天")).containsExactly(199195);
    assertThat(features("N/A")).isEmpty();
  }

  private static int[] features(String text) {
    Features.Builder row = new Features.Builder(1);
    new TextInput("text", 1 << 18).write(text, Notation.PLAIN, row);
    return row.build().indices();
  }
}
