/** Decides in one pass what each column of a table is: {@link qtsvm.table.survey.Survey}. */
package qtsvm.table.survey;
