package qtsvm.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A table gives the same probabilities however it was saved. */
class MessyFilesTest {
  @TempDir static Path folder;
  private static List<String> clean;

  @BeforeAll
  static void trainOnTheCleanFile() throws IOException {
    Path data = Loans.write(folder);
    Cli.train(data, folder.resolve("clean"));
    clean = probabilities(data, folder.resolve("clean"));
    assertThat(clean).hasSize(Loans.ROWS).doesNotHaveDuplicates();
  }

  static Stream<Named<byte[]>> savedAnotherWay() throws IOException {
    String csv = Loans.csv();
    String rows = csv.substring(csv.indexOf('\n') + 1);
    String european = csv.replace(',', ';').replace('.', ',');
    String quoted = csv.replaceAll("([^,\n]+)", "\"$1\"");
    return Stream.of(
        text("a byte-order mark and CRLF", "\ufeff" + csv.replace("\n", "\r\n")),
        named("Excel's Unicode text", ("\ufeff" + csv.replace(',', '\t')).getBytes(UTF_16LE)),
        named("UTF-16 with no mark", csv.getBytes(UTF_16BE)),
        named("windows-1252", csv.getBytes(Charset.forName("windows-1252"))),
        named("gzip", gzip(csv)),
        text("old Mac line ends", csv.replace('\n', '\r').strip()),
        text(
            "decimal commas and thousands points",
            european.replaceAll(";(\\d)(\\d{3},)", ";$1.$2")),
        text("quoted numbers with thousands", quoted.replaceAll("\"(\\d)(\\d{3}\\.)", "\"$1,$2")),
        text("spaces and empty rows", csv.replace(",", " , ").replace("\n", "\n \n,,,,,\n")),
        text(
            "a title, units and totals",
            "Loans, 2024,,,,\n\n" + Loans.HEADER + "\n,,EUR,points,,\n" + rows + "Total,,9,9,,\n"),
        text("dashes for units", Loans.HEADER + "\n,,-,-,,\n" + rows),
        text("no header", rows),
        text("capitals, and accents apart", nfd(csv.toUpperCase(Locale.ROOT))),
        text(
            "Excel's hint and an empty last column",
            "sep=|\n" + csv.replace(',', '|').replace("\n", "|\n")));
  }

  @ParameterizedTest
  @MethodSource("savedAnotherWay")
  void predictsAsTheCleanFileDoes(byte[] content) throws IOException {
    Path data = Files.write(folder.resolve("MESSY [1].CSV"), content);
    assertThat(probabilities(data, folder.resolve("clean"))).isEqualTo(clean);
  }

  static Stream<Named<byte[]>> savedAnotherWayForTraining() {
    String rows = Loans.csv().substring(Loans.HEADER.length());
    String names = "Nr.;día;доход.€;点`数;città;Label";
    return Stream.of(
        named(
            "UTF-16, a title, decimal commas and names in other scripts",
            ("\ufeffExport\r\n" + names + rows.replace(',', ';').replace('.', ','))
                .getBytes(UTF_16LE)),
        text("no header", rows));
  }

  @ParameterizedTest
  @MethodSource("savedAnotherWayForTraining")
  void trainsAsTheCleanFileDoes(byte[] content) throws IOException {
    Path data = Files.write(folder.resolve("messy.txt"), content);
    Path model = folder.resolve("models (new) [2]").resolve("messy");
    Cli.train(data, model, "--overwrite");
    assertThat(probabilities(data, model)).isEqualTo(clean);
  }

  private static List<String> probabilities(Path data, Path model) throws IOException {
    Path output = folder.resolve("out.csv");
    Cli.ok("predict", data, "--model", model, "--output", output, "--overwrite");
    return Cli.column(output, "probability_good");
  }

  private static Named<byte[]> text(String name, String content) {
    return named(name, content.getBytes(UTF_8));
  }

  private static String nfd(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD);
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
