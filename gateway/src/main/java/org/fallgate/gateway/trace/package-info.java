/**
 * What detection saw and did in one recording, in the form that the page draws. It belongs to the
 * thread that drives the pipeline.
 */
package org.fallgate.gateway.trace;
