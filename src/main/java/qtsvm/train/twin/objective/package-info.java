/** What one surface minimises, its sums over rows, and the linear systems of a reweighting step. */
package qtsvm.train.twin.objective;
