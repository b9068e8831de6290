/**
 * Writes a running gateway's samples to a recording, for {@code record}.
 *
 * <p>The calling thread owns everything. Any thread may ask a recorder to stop.
 */
package org.fallgate.simulator.wearable.capture;
