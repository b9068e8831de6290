/**
 * Plays motion to a running gateway as wearables would, and times the alerts that come back.
 *
 * <p>Each wearable sends on a thread of its own, and another thread reads the event stream. The
 * calling thread owns the simulation.
 */
package org.fallgate.simulator.wearable;
