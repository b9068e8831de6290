/**
 * Reads Movesense's JSON logs as a {@code SensorTable} for each sensor.
 *
 * <p>Everything here belongs to the thread that is reading the recording.
 */
package org.fallgate.simulator.recording.movesense;
