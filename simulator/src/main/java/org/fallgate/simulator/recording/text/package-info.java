/**
 * Unpacks a file, and splits its text into rows, cells and numbers.
 *
 * <p>Everything here belongs to the thread that is reading the recording.
 */
package org.fallgate.simulator.recording.text;
