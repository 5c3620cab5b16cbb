package qtsvm.table.io.files;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A file and how to turn it into text.
 *
 * @param codec the class that decompresses it, if any
 */
public record TextFile(DataFile data, @Nullable String codec, String charset)
    implements Serializable {

  /** Whether line ends are the single bytes of ASCII, as they are not in UTF-16. */
  boolean hasByteLineEnds() {
    Charset coding = Charset.forName(charset);
    return coding.canEncode() && Arrays.equals("\r\n".getBytes(coding), new byte[] {'\r', '\n'});
  }

  /** Whether a task can start reading in the middle. */
  boolean splittable() {
    return codec == null && hasByteLineEnds();
  }
}
