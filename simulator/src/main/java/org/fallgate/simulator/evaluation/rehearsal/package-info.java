/**
 * Tries rules on recorded or synthetic motion, for {@code rules check} and {@code rules diff}.
 *
 * <p>Everything runs on the calling thread.
 */
package org.fallgate.simulator.evaluation.rehearsal;
