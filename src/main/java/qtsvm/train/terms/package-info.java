/** The paper's z = [lvec(x), x, 1]: batches of scaled rows, and the sums over their terms. */
package qtsvm.train.terms;
