/**
 * Reads the recordings that users bring: CSV files, exports of apps and sensors, single dataset
 * files and labelled folders.
 *
 * <p>Any thread may read a recording. The parsers belong to the thread that is streaming it.
 */
package org.fallgate.simulator.recording;
