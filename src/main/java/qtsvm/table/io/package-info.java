/**
 * Reads the files that people bring ({@link qtsvm.table.io.Tables}), and writes results. A user's
 * mistake is an {@link java.lang.IllegalArgumentException} whose message names the cure.
 */
package qtsvm.table.io;
