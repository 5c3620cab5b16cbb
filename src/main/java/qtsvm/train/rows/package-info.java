/**
 * Raw rows in blocks, and passes over them. A fit sees its data only through {@link
 * qtsvm.train.rows.BlockSource}.
 */
package qtsvm.train.rows;
