/**
 * Reads dates and times, and evens out the times of rows that were stamped in bursts.
 *
 * <p>Everything here belongs to the thread that is reading the recording.
 */
package org.fallgate.simulator.recording.clock;
