/**
 * Generates motion from a physical model of a belt-worn sensor, for demos and tests.
 *
 * <p>A scenario belongs to the one thread that reads it.
 */
package org.fallgate.simulator.synthetic;
