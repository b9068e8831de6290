/**
 * Scores detection on labelled trials, through the gateway's own pipeline.
 *
 * <p>Each trial is played on one thread of the common fork-join pool. The results are immutable.
 */
package org.fallgate.simulator.evaluation;
