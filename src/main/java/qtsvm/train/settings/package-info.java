/** What the user asked for, and the limits on what a fit takes. */
package qtsvm.train.settings;
