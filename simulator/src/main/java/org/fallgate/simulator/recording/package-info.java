/**
 * Reads the recordings that users bring: CSV files, exports of phone apps and single dataset files.
 *
 * <p>Any thread may read a recording. The parsers belong to the thread that is streaming it.
 */
package org.fallgate.simulator.recording;
