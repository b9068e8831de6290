package org.fallgate.gateway.signal;

/**
 * Which way is up, in the sensor's axes, when its wearer stands.
 *
 * @param learned it comes from a walk, and is not only the posture in which the sensor was first
 *     seen
 */
public record UprightPosture(Vector direction, boolean learned) {}
