/**
 * Turns the rows of any format into samples: chooses columns, checks units and the rate, and joins
 * sensors.
 *
 * <p>Everything here belongs to the thread that is reading the recording.
 */
package org.fallgate.simulator.recording.table;
