package qtsvm.bench.accuracy;

import java.util.Arrays;
import java.util.List;
import qtsvm.model.Classifier;
import qtsvm.testing.Fits;
import qtsvm.testing.Table;
import qtsvm.train.settings.Settings;

/** This library with nothing set, on the in-memory rows that its trainer takes besides Spark's. */
record DefaultFit() implements Contender {
  static final String ID = "qtsvm";

  static Classifier train(Table training) {
    return Fits.fit(training, Settings.of(unchanged -> {})).classifier();
  }

  @Override
  public String id() {
    return ID;
  }

  @Override
  public boolean multiclass() {
    return true;
  }

  @Override
  public List<int[]> predict(Table training, double[][] test) {
    Classifier classifier = train(training);
    return List.of(
        Arrays.stream(test)
            .mapToInt(row -> Classifier.argmax(Fits.raw(classifier, row)))
            .toArray());
  }
}
