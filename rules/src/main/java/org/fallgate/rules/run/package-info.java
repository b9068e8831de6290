/**
 * The state of one running session: its clock, variables and pending inserts, the limits on faulty
 * rules, and the journal that it hands over at a reload.
 *
 * <p>The thread that drives the session owns all of it. Any thread may read match counts and
 * problems.
 */
package org.fallgate.rules.run;
