/** The quadrics in a tree's leaves: their inputs' scales, their sums and their solves. */
package qtsvm.train.layers.cells;
