/**
 * Finds files and reads their lines. The driver sees only each head; Spark's tasks read the rest.
 */
package qtsvm.table.io.files;
