package qtsvm.table.io.files;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import qtsvm.table.prepare.DecimalMark;
import qtsvm.table.prepare.Notation;
import qtsvm.table.prepare.Preparation;

/**
 * What the user said about a file. Null means "find out from the file".
 *
 * @param delimiter a space stands for any run of spaces and tabs
 * @param skipLines lines to ignore at the top of each delimited file
 * @param missing more marks for a missing cell
 * @param multiline whether quoted cells may hold line breaks anywhere, so that no file is split
 * @param label the label's column, which helps to recognise a header
 * @param model what the rows are read for, which names the columns of a file with no header
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable DecimalMark decimalMark,
    @Nullable Boolean header,
    int skipLines,
    List<String> missing,
    boolean multiline,
    @Nullable String label,
    @Nullable Preparation model) {

  /** The notation of a file in which nothing but the user's word tells the decimal mark. */
  public Notation notation() {
    return new Notation(decimalMark == null ? DecimalMark.POINT : decimalMark, missing);
  }

  /** Whether the model is of format 1 or 2, and learnt this column's durations as bare integers. */
  public boolean takesStoredDurations(String column) {
    return model != null
        && model.baselines().isEmpty()
        && Preparation.find(model.sourceColumns(), column) >= 0;
  }
}
