package qtsvm.cli.steps;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import qtsvm.spark.TableClassifier;
import qtsvm.table.Role;
import qtsvm.table.Table;
import qtsvm.table.prepare.CategoryInput;
import qtsvm.table.prepare.Input;
import qtsvm.table.prepare.Preparation;
import qtsvm.table.survey.ColumnChoice;
import qtsvm.table.survey.Survey;

/**
 * A surveyed table, and the estimator to fit to it.
 *
 * @param earlier the preparation of the model that the fit goes on from, if any
 */
public record Training(
    Survey survey, ColumnChoice choice, @Nullable Preparation earlier, TableClassifier estimator) {

  public static Survey survey(
      Table table, @Nullable Preparation earlier, ColumnChoice choice, Consumer<String> notices) {
    return earlier == null
        ? Survey.of(table, choice, notices)
        : Survey.following(table, earlier, choice, notices);
  }

  /** Fits, and passes on the fit's warnings: the command line shows no log. */
  public TrainedPipeline fit(SparkSession spark, Consumer<String> notices) {
    TrainedPipeline trained = TrainedPipeline.fit(spark, survey, estimator);
    trained.classifier().summary().warnings().forEach(notices);
    return trained;
  }

  /** The same for some of the rows. They take the same columns, lest one be judged another way. */
  public Training on(Table rows) {
    Preparation whole = survey.preparation();
    Map<Role, String> roles = new EnumMap<>(Role.class);
    survey.roles().forEach((role, column) -> roles.put(role, survey.table().names().get(column)));
    Stream<String> categories =
        whole.inputs().stream().filter(CategoryInput.class::isInstance).map(Input::name);
    var same =
        new ColumnChoice(
            whole.labelColumn(),
            roles,
            whole.sourceColumns(),
            List.of(),
            List.of(),
            Stream.concat(categories, Stream.of(whole.labelColumn())).toList(),
            Stream.concat(choice.notMissing().stream(), whole.labels().values().stream()).toList(),
            choice.keepsInvalid());
    return new Training(survey(rows, earlier, same, givenAlready -> {}), same, earlier, estimator);
  }
}
