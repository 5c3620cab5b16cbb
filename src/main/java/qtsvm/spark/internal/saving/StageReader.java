package qtsvm.spark.internal.saving;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;
import org.jspecify.annotations.Nullable;
import qtsvm.spark.internal.SparkInternals;
import qtsvm.spark.internal.params.ModelParam;

/** Loads what {@link StageWriter} saved. */
public final class StageReader<T extends Params> extends MLReader<T> {
  private final Class<T> type;
  private final Factory<T> factory;
  private @Nullable MLReader<?> initialModel;

  /** Makes the stage, as yet with default params. */
  public interface Factory<T> {
    T create(FileSystem files, Path directory, String uid) throws IOException;
  }

  public StageReader(Class<T> type, Factory<T> factory) {
    this.type = type;
    this.factory = factory;
  }

  /** Also loads the estimator's initial model, if it was saved with one. */
  public StageReader<T> withInitialModel(MLReader<?> reader) {
    initialModel = reader;
    return this;
  }

  /** Loads a fitted stage without a Spark session, which takes seconds to start. */
  public T load(FileSystem files, Path directory) throws IOException {
    var codecs = new CompressionCodecFactory(files.getConf());
    StringBuilder json = new StringBuilder();
    for (FileStatus part :
        files.listStatus(
            new Path(directory, "metadata"), file -> file.getName().startsWith("part-"))) {
      CompressionCodec codec = codecs.getCodec(part.getPath());
      try (InputStream stored = files.open(part.getPath());
          InputStream text = codec == null ? stored : codec.createInputStream(stored)) {
        json.append(new String(text.readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    SparkInternals.SavedParams params = SparkInternals.parseParams(json.toString(), type);
    T stage = factory.create(files, directory, params.uid());
    params.setter().accept(stage);
    return stage;
  }

  @Override
  public T load(String path) {
    SparkInternals.SavedParams params = SparkInternals.loadParams(path, type, sparkSession());
    try {
      FileSystem files = SparkInternals.fileSystem(path, sparkSession());
      T stage = factory.create(files, new Path(path), params.uid());
      params.setter().accept(stage);
      Path initial = new Path(path, ModelParam.NAME);
      if (initialModel != null && files.exists(initial)) {
        initialModel.session(sparkSession());
        stage.set(ModelParam.NAME, initialModel.load(initial.toString()));
      }
      return stage;
    } catch (IOException e) {
      throw new UncheckedIOException("could not read %s: %s".formatted(path, e.getMessage()), e);
    }
  }
}
