package qtsvm.spark.internal.saving;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.jspecify.annotations.Nullable;
import qtsvm.spark.internal.SparkInternals;
import qtsvm.spark.internal.StagedWrite;
import qtsvm.spark.internal.params.ModelParam;

/** Saves a stage. What was at the path stays readable until the new save is whole. */
public final class StageWriter extends MLWriter {
  private final Params stage;
  private final @Nullable Data data;

  /** What a fitted stage saves beside its params. */
  public interface Data {
    void write(FileSystem files, Path directory) throws IOException;
  }

  /** An estimator has no {@code data}. */
  public StageWriter(Params stage, @Nullable Data data) {
    this.stage = stage;
    this.data = data;
  }

  @Override
  public void save(String path) throws IOException {
    FileSystem files = SparkInternals.fileSystem(path, sparkSession());
    if (!shouldOverwrite() && files.exists(new Path(path))) {
      throw new IOException(
          "Path %s already exists. To overwrite it, use write().overwrite().save(path)."
              .formatted(path));
    }
    StagedWrite.replace(files, new Path(path), staged -> write(files, staged));
  }

  @Override
  public void saveImpl(String path) {
    try {
      FileSystem files = SparkInternals.fileSystem(path, sparkSession());
      write(files, files.makeQualified(new Path(path)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(FileSystem files, Path directory) throws IOException {
    Params plain = stage;
    if (stage.hasParam(ModelParam.NAME) && stage.isSet(stage.getParam(ModelParam.NAME))) {
      if (!(stage.getOrDefault(stage.getParam(ModelParam.NAME)) instanceof MLWritable initial)) {
        throw new IllegalArgumentException(
            "over Spark Connect, save the initial model by itself, and clear initialModel");
      }
      initial.write().session(sparkSession()).save(new Path(directory, ModelParam.NAME).toString());
      plain = stage.copy(ParamMap.empty()).clear(stage.getParam(ModelParam.NAME));
    }
    SparkInternals.saveParams(plain, directory, sparkSession());
    if (data != null) {
      data.write(files, directory);
    }
  }
}
