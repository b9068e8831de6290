/**
 * Runs a gateway with one simulated resident, for {@code fallgate demo}.
 *
 * <p>The calling thread owns the demo. The gateway and the wearable have threads of their own.
 */
package org.fallgate.simulator.wearable.demo;
