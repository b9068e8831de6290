/**
 * Tells from a heading what its column measures, along which axis and in which unit.
 *
 * <p>Everything here belongs to the thread that is reading the recording.
 */
package org.fallgate.simulator.recording.column;
