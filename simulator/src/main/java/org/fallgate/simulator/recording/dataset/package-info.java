/**
 * Reads public fall datasets in their published layouts. A new format is one {@code DatasetFormat}
 * and one entry in {@code Datasets}.
 *
 * <p>Any thread may read a trial. An open reader belongs to the thread that opened it.
 */
package org.fallgate.simulator.recording.dataset;
