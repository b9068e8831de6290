/**
 * Exports labelled and augmented training arrays through the gateway's own signal conditioning.
 *
 * <p>Everything runs on the calling thread.
 */
package org.fallgate.simulator.evaluation.training;
