/**
 * Reads and writes labelled folders: recordings with a {@code labels.csv} that says what each
 * shows.
 *
 * <p>Any thread may call. Those that append to one file take turns, across processes too.
 */
package org.fallgate.simulator.recording.labels;
