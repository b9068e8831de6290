package org.fallgate.gateway.signal;

import org.apiguardian.api.API;

/**
 * Which way is up, in the sensor's axes, when its wearer stands.
 *
 * @param learned it comes from a walk, and is not only the posture in which the sensor was first
 *     seen
 */
@API(status = API.Status.INTERNAL)
public record UprightPosture(Vector direction, boolean learned) {}
