package org.fallgate.rules.event;

import org.jspecify.annotations.Nullable;

/** An {@code Alert} event as a rule inserted it, with the name of that rule. */
public record Finding(
    String type,
    String rule,
    @Nullable String model,
    @Nullable Double confidence,
    @Nullable Double impactT,
    @Nullable Double warningT,
    boolean unconfirmed,
    boolean degraded,
    @Nullable String detail,
    @Nullable String urgency) {}
