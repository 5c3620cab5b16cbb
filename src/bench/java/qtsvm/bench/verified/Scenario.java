package qtsvm.bench.verified;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.when;

import org.apache.spark.sql.Column;
import qtsvm.bench.support.DataSet;
import qtsvm.bench.support.Split;
import qtsvm.train.settings.Settings;

/** A set, the mistakes in its training labels, and how many rows are checked. */
record Scenario(DataSet set, Mistakes mistakes, int checked) {
  /** How the training labels differ from the truth. */
  enum Mistakes {
    /** As people really gave them. */
    CROWD("crowd"),
    /** 30% of class 0 are labelled 1 or, in odd draws, the other way round. */
    ONE_SIDED("one-sided"),
    NONE("clean");

    final String word;

    Mistakes(String word) {
      this.word = word;
    }

    Column labels(int draw) {
      Column truth = col(Split.TRUTH);
      return switch (this) {
        case CROWD -> col(Split.NOISY);
        case ONE_SIDED ->
            when(truth.equalTo(draw % 2).and(rand(1000L * draw).lt(0.3)), 1 - draw % 2)
                .otherwise(truth);
        case NONE -> truth;
      };
    }
  }

  /** The fits' seed. Checked clean labels change so little that one seed's luck would swamp it. */
  long seed(int draw) {
    return Settings.DEFAULT_SEED + (mistakes == Mistakes.NONE && checked > 0 ? draw : 0);
  }

  /** Names the training labels and the seed of a draw. */
  String labels(int draw) {
    return "%s-%s-%d-seed-%d"
        .formatted(
            set.name(), mistakes.word, mistakes == Mistakes.ONE_SIDED ? draw : 0, seed(draw));
  }

  /** Names the labels and the checked rows of a draw. */
  String cell(int draw) {
    return "%s-%s-%d-checked-%d".formatted(set.name(), mistakes.word, draw, checked);
  }
}
