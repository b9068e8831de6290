package org.fallgate.gateway.detection.live;

/** How long one stage has taken per packet, over the last few minutes; the count is since start. */
public record LatencySummary(long count, double p50Ms, double p99Ms, double maxMs) {}
