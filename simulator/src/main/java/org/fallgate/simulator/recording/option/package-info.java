/**
 * The options that settle what a file leaves open, as flags and as columns of labels.csv.
 *
 * <p>Everything here belongs to the thread that is reading the recording.
 */
package org.fallgate.simulator.recording.option;
