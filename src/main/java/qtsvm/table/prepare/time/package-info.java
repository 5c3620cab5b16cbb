/** Reads dates, timestamps and durations, typed or as text, and takes a time apart. */
package qtsvm.table.prepare.time;
