/**
 * Runs a pipeline for each live wearer: its queue, its meters and its reloading. A wearer belongs
 * to one of the detection threads at a time, and any thread may read its status.
 */
package org.fallgate.gateway.detection.live;
