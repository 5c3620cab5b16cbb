package qtsvm.table.survey;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import qtsvm.table.Role;

/**
 * What the user said about the columns, each by name or by position from 1.
 *
 * @param label null for the one that the file declares, else "label", else the last
 * @param features the only columns to use; empty for all that are fit to be features
 * @param keep columns to use even if they look like ids
 * @param categorical columns to take as categories, even if they hold numbers
 * @param notMissing marks of a missing cell, such as NA, that are labels or categories here
 * @param keepsInvalid whether a cell that cannot be read is missing, and not refused
 */
public record ColumnChoice(
    @Nullable String label,
    Map<Role, String> roles,
    List<String> features,
    List<String> drop,
    List<String> keep,
    List<String> categorical,
    List<String> notMissing,
    boolean keepsInvalid) {
  /** Leaves everything to the survey. */
  public static final ColumnChoice NONE =
      new ColumnChoice(null, Map.of(), List.of(), List.of(), List.of(), List.of(), List.of());

  /** A choice under which a cell that cannot be read is refused. */
  public ColumnChoice(
      @Nullable String label,
      Map<Role, String> roles,
      List<String> features,
      List<String> drop,
      List<String> keep,
      List<String> categorical,
      List<String> notMissing) {
    this(label, roles, features, drop, keep, categorical, notMissing, false);
  }
}
