/**
 * Samples and their processing: screens them, resamples them to 100 Hz, and derives what the rules
 * and models read. It belongs to the thread that is driving the wearer's pipeline, but for the sink
 * and the input monitor, which any transport's thread may call.
 */
package org.fallgate.gateway.signal;
