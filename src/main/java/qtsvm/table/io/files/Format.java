package qtsvm.table.io.files;

/** The kinds of file that can be read. */
public enum Format {
  /** Delimited text, whatever the delimiter. */
  CSV,
  PARQUET,
  ORC,
  /** Not a file: the name of a table in Spark's catalog. */
  TABLE,
  /** One JSON object on each line. */
  JSONL,
  LIBSVM,
  /** Weka's format, and KEEL's dialect of it. */
  ARFF
}
