package qtsvm.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/**
 * An export of each format version, small enough to score with a pencil. All must load for ever.
 */
public final class Fixture {
  /**
   * The probability of "Low" for a smoker of 50. That is the point (1, 1), where both f are 5 and
   * the gradients are (3, 4) and (6, 8). So the distances are 1 and ½, and the logits -1 and 1.
   */
  public static final double LOW = 0.9 / (1 + Math.exp(-2)) + 0.05;

  /** Rows for version 2: an age, and a city where Cork is 1. */
  public static final double[][] ROWS = {{50, 1}, {Double.NaN, 0}, {1000, 1}, {40, 3}};

  /**
   * Their logits of "Low". With h = 2 (age - 40) / 10 + 1 and the age at most 60, the surfaces are
   * h² and 1 + 3 missing + 2 Cork. The layer gives -2 up to 45. Beyond, and for a missing age, it
   * gives 1 + u² / 4 + u / 2, where u is 2 for the old of Cork and -2 for others.
   */
  public static final double[] LOGITS = {
    2 * (9.0 - 3) / (9 + 3) + 3.0 / 2,
    2 * (1.0 - 4) / (1 + 4) + 1.0 / 2,
    2 * (25.0 - 3) / (25 + 3) + 3.0 / 2,
    0 - 2.0 / 2
  };

  /**
   * Rows for version 3: the days since 2024-01-01, the weekday from Monday, a wait in seconds, a
   * device where a tablet is 1, and four hashed words, of which "refund" is the first.
   */
  public static final double[][] ROWS_3 = {
    {5, 5, 120, 1, 1, 0, 0, 0},
    {5, 5, 60, 0, 0, 0, 0, 0},
    {Double.NaN, 7, Double.NaN, 3, 0, 0, 0, 0}
  };

  /**
   * Their logits of "Low". The surfaces are days + minutes and 1 + 2 refund. The layer reads the
   * pair of weekday and device, and gives 3 to a tablet on a Saturday and -1 to all else.
   */
  public static final double[] LOGITS_3 = {
    2 * (7.0 - 3) / (7 + 3) + 3.0 / 2, 2 * (6.0 - 1) / (6 + 1) - 1.0 / 2, -2 - 1.0 / 2
  };

  private Fixture() {}

  /** The text of version 1. */
  public static String json() {
    return json(1);
  }

  /** The text of any version. */
  public static String json(int version) {
    try (InputStream file = Fixture.class.getResourceAsStream("version" + version + ".json")) {
      return new String(file.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The model in a text. */
  public static ExportedModel read(String json) {
    return JsonFormat.read(json.getBytes(UTF_8));
  }
}
