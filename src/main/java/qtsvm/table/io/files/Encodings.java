package qtsvm.table.io.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a text file's encoding from its first bytes. */
final class Encodings {
  /** UTF-32LE comes first, because its byte-order mark starts with that of UTF-16LE. */
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_8, UTF_16LE, UTF_16BE);

  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** Western accents stand alone or in pairs; other scripts fill whole words with high bytes. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[\\x80-\\xff]{3}|[\\x81\\x8d\\x8f\\x90\\x9d]|[\\xc2\\xc3][\\x80-\\x9f\\xa1-\\xbf]"
              + "|(?<![A-Za-z\\x80-\\xff])[\\xb0-\\xff]{2}(?![A-Za-z])");

  private Encodings() {}

  /** A byte-order mark overrules the user, who overrules a guess. */
  static Charset detect(
      byte[] head, @Nullable Charset given, String file, Consumer<String> notices) {
    for (Charset charset : MARKED) {
      byte[] mark = "\ufeff".getBytes(charset);
      if (head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length)) {
        return charset;
      }
    }
    String bytes = new String(head, ISO_8859_1);
    refuseKnownBinary(bytes, file);
    if (given != null) {
      return given;
    }
    if (mostlyZeros(head, 0) != mostlyZeros(head, 1)) {
      return mostlyZeros(head, 0) ? UTF_16BE : UTF_16LE;
    }
    if (bytes.chars().filter(c -> c < 8 || (c > 13 && c < 26)).count() * 25 > head.length) {
      throw new IllegalArgumentException(
          file + " is not text: give CSV, TSV, Parquet, ORC, JSON Lines, LIBSVM, ARFF or KEEL");
    }
    ByteBuffer rest = ByteBuffer.wrap(head);
    CoderResult result = UTF_8.newDecoder().decode(rest, CharBuffer.allocate(head.length), false);
    if (!result.isError()) {
      return UTF_8;
    }
    if (NOT_WESTERN.matcher(bytes).find()) {
      long line = bytes.substring(0, rest.position() + 1).lines().count();
      throw new IllegalArgumentException(
          "%s, line %d is not UTF-8: name the file's encoding, such as --encoding windows-1251"
              .formatted(file, line));
    }
    notices.accept(file + " is not UTF-8 and is read as windows-1252; --encoding names another");
    return WESTERN;
  }

  private static void refuseKnownBinary(String bytes, String file) {
    if (bytes.startsWith("PK\3\4") || bytes.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new IllegalArgumentException(
          file + " is a workbook or a zip archive: save the sheet as CSV, or unpack the archive");
    }
    if (bytes.startsWith("PAR1\u0015")) {
      throw new IllegalArgumentException(
          file + " is Parquet, not text: read it apart from text files, and with no --format");
    }
  }

  private static boolean mostlyZeros(byte[] head, int parity) {
    int zeros = 0;
    for (int i = parity; i < head.length; i += 2) {
      zeros += head[i] == 0 ? 1 : 0;
    }
    return 4 * zeros > head.length;
  }
}
