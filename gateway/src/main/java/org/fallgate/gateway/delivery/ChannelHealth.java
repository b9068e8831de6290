package org.fallgate.gateway.delivery;

import org.jspecify.annotations.Nullable;

/**
 * One channel at one moment; the counts start with the process.
 *
 * @param problem why it does not work now; null when nothing is known to be wrong
 * @param lastDelivered ISO 8601; null until it has taken a message with its present settings
 */
public record ChannelHealth(
    String id,
    @Nullable String problem,
    int pending,
    long delivered,
    long failedAttempts,
    @Nullable String lastDelivered) {}
