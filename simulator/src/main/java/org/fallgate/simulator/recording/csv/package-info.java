/**
 * Reads delimited text as a {@code SensorTable}, whichever app or spreadsheet saved it.
 *
 * <p>Everything here belongs to the thread that is reading the recording.
 */
package org.fallgate.simulator.recording.csv;
