/** Out-of-fold statistics of the label for each category, and for pairs of categories. */
package qtsvm.train.layers.categories;
