package org.fallgate.simulator.wearable;

/**
 * What a poor radio link does to packets. Their order is always kept.
 *
 * @param lossShare of packets, lost one by one, from 0 to 1
 * @param jitterMs each packet is late by up to this
 * @param burstsPerMinute how often, on average, packets are held back and then all sent at once
 * @param dropoutsPerMinute how often, on average, everything is lost for a while
 */
public record Impairments(
    double lossShare,
    double jitterMs,
    double burstsPerMinute,
    double burstMs,
    double dropoutsPerMinute,
    double dropoutMs) {

  public static final Impairments NONE = new Impairments(0, 0, 0, 0, 0, 0);
}
