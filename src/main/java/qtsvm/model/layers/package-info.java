/**
 * What scoring needs of the layers: binned columns, trees, and the quadrics in their cells. It
 * depends on the JDK alone. {@code qtsvm.train.layers} trains them. Nothing here is supported API.
 */
package qtsvm.model.layers;
