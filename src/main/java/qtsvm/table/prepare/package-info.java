/**
 * How a row of the user's own columns becomes features, and a class becomes the user's own label.
 * It depends on the JDK alone, so that the exported scorer prepares rows exactly as Spark does.
 */
package qtsvm.table.prepare;
