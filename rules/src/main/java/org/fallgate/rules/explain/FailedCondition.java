package org.fallgate.rules.explain;

import org.jspecify.annotations.Nullable;

/** A condition that did not hold, with both sides and their difference if it compares numbers. */
public record FailedCondition(
    String text, @Nullable Double value, @Nullable Double limit, @Nullable Double margin) {}
