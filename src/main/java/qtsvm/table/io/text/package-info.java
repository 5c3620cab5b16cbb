/** The text formats: delimited, JSON Lines, LIBSVM and ARFF. */
package qtsvm.table.io.text;
