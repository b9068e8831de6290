/**
 * Opens the recordings that users bring: finds the files of one recording, and hands each to the
 * reader of its format.
 *
 * <p>Any thread may read a recording. The readers belong to the thread that is streaming it.
 */
package org.fallgate.simulator.recording;
