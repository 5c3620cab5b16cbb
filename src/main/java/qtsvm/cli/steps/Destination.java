package qtsvm.cli.steps;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import qtsvm.spark.internal.StagedWrite;
import qtsvm.table.io.files.Locations;

/** A place that may be written to. Whatever is written there appears whole or not at all. */
public final class Destination {
  private static final Set<String> MODEL_ENTRIES = Set.of("metadata", "stages");

  private final FileSystem files;
  private final Path path;
  private final String typed;

  /** The bytes of a file. */
  public interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  private Destination(Configuration hadoop, String typed) throws IOException {
    this.path = Locations.resolve(hadoop, typed);
    this.files = Locations.fileSystem(hadoop, path);
    this.typed = typed;
    requireWritable();
  }

  /** A file that is none of the {@code inputs}. */
  public static Destination file(
      Configuration hadoop, String typed, boolean overwrite, Supplier<List<Path>> inputs) {
    return checked(hadoop, typed, overwrite, inputs, entries -> false);
  }

  /** As {@link #file}, but it may also take the place of a folder of parts. */
  public static Destination rows(
      Configuration hadoop, String typed, boolean overwrite, Supplier<List<Path>> inputs) {
    return checked(
        hadoop,
        typed,
        overwrite,
        inputs,
        entries ->
            (entries.length > 0 || typed.endsWith("/"))
                && Stream.of(entries)
                    .allMatch(
                        e ->
                            e.isFile() && e.getPath().getName().matches("\\.?(part-|_SUCCESS).*")));
  }

  private static Destination checked(
      Configuration hadoop,
      String typed,
      boolean overwrite,
      Supplier<List<Path>> inputs,
      Predicate<FileStatus[]> isReplaceable) {
    try {
      Destination file = new Destination(hadoop, typed);
      if (file.files.exists(file.path)) {
        if (file.files.getFileStatus(file.path).isDirectory()
            && !isReplaceable.test(file.files.listStatus(file.path))) {
          throw new IllegalArgumentException(typed + " is a folder: name a file to write");
        }
        for (Path input : inputs.get()) {
          if (file.isSameAs(input) || file.isSameAs(input.getParent())) {
            throw new IllegalArgumentException(typed + " is also the input: name another output");
          }
        }
        file.requireOverwrite(overwrite);
      }
      return file;
    } catch (IOException e) {
      throw unwritable(typed, e);
    }
  }

  /** A model's folder. It may take the place of an empty folder or of a model, and nothing else. */
  public static Destination model(Configuration hadoop, String typed, boolean overwrite) {
    try {
      Destination folder = new Destination(hadoop, typed);
      if (folder.files.exists(folder.path)) {
        FileStatus[] entries = folder.files.listStatus(folder.path);
        if (!Stream.of(entries)
            .allMatch(e -> e.isDirectory() && MODEL_ENTRIES.contains(e.getPath().getName()))) {
          throw new IllegalArgumentException(
              typed + " exists and holds something other than a model: name a new folder");
        }
        folder.requireOverwrite(overwrite || entries.length == 0);
      }
      return folder;
    } catch (IOException e) {
      throw unwritable(typed, e);
    }
  }

  /** Writes a file from the driver. */
  public void write(Bytes bytes) {
    replace(
        staged -> {
          try (OutputStream out = new BufferedOutputStream(files.create(staged))) {
            bytes.writeTo(out);
          }
        });
  }

  /** Lets {@code content} make the file or folder beside its place, and then moves it there. */
  public void replace(StagedWrite.Content content) {
    try {
      StagedWrite.replace(files, path, content);
    } catch (IOException e) {
      throw unwritable(typed, e);
    }
  }

  /** The path as the user typed it. */
  @Override
  public String toString() {
    return typed;
  }

  private void requireOverwrite(boolean overwrite) {
    if (!overwrite) {
      throw new IllegalArgumentException(typed + " exists: add --overwrite to replace it");
    }
  }

  /** Only a local path can be checked without writing to it. */
  private void requireWritable() throws IOException {
    if (!isLocal(path)) {
      return;
    }
    java.nio.file.Path target = local(path);
    if (typed.equals("-")
        || target.startsWith("/dev/fd")
        || target.startsWith("/dev/stdout")
        || (Files.exists(target) && !Files.isRegularFile(target) && !Files.isDirectory(target))) {
      throw new IOException("it is a pipe or a device; name a file");
    }
    java.nio.file.Path folder = target.getParent();
    while (folder != null && !Files.exists(folder)) {
      folder = folder.getParent();
    }
    if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new IOException((folder == null ? "it" : folder) + " is not a writable folder");
    }
  }

  private boolean isSameAs(Path other) throws IOException {
    return (isLocal(path) && isLocal(other) && Files.exists(local(other)))
        ? Files.isSameFile(local(path), local(other))
        : path.equals(other);
  }

  private static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  private static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath());
  }

  private static UncheckedIOException unwritable(String typed, IOException cause) {
    return new UncheckedIOException("cannot write " + typed + ": " + cause.getMessage(), cause);
  }
}
