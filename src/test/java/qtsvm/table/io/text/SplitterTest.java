package qtsvm.table.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import qtsvm.table.io.text.Splitter.Outcome;

class SplitterTest {
  private static final Splitter COMMAS = new Splitter(',', "\"");

  @Provide
  Arbitrary<List<String>> rows() {
    return Arbitraries.strings()
        .withChars("aé,;\" \\\n")
        .ofMinLength(1)
        .ofMaxLength(6)
        .list()
        .ofMinSize(1)
        .ofMaxSize(5);
  }

  @Property(seed = "1", tries = 300)
  void readsWhatAnotherLibraryWrites(@ForAll("rows") List<String> cells) {
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.setQuoteAllFields(true);
    settings.trimValues(false);
    String line = new CsvWriter(settings).writeRowToString(cells.toArray(String[]::new));
    assertThat(COMMAS.split(line)).isEqualTo(new Splitter.Cells(Outcome.WHOLE, cells));
  }

  @Property(seed = "2", tries = 300)
  void readsWhatWeWrite(@ForAll("rows") List<String> cells) {
    assertThat(COMMAS.split(CsvLine.of(RowFactory.create(cells.toArray()), ',')).values())
        .isEqualTo(cells);
  }

  @Test
  void takesSparksEscapesAndAQuoteInsideAPlainCell() {
    assertThat(COMMAS.split("\"say \\\"hi\\\"\", 5\" pipe ,").values())
        .containsExactly("say \"hi\"", "5\" pipe", "");
  }

  @Test
  void aSpaceStandsForARunOfBlanks() {
    assertThat(new Splitter(' ', "\"").split("  1 \t 2  \"a b\" ").values())
        .containsExactly("1", "2", "a b");
  }

  @Test
  void reportsBrokenQuotes() {
    assertThat(COMMAS.split("1,\"a").outcome()).isEqualTo(Outcome.OPEN);
    assertThat(COMMAS.split("1,\"a\"b,2").outcome()).isEqualTo(Outcome.BROKEN);
  }
}
