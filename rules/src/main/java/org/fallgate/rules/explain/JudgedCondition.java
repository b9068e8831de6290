package org.fallgate.rules.explain;

import org.jspecify.annotations.Nullable;

/** A condition at one moment, with both sides and their difference if it compares numbers. */
public record JudgedCondition(
    String text, @Nullable Double value, @Nullable Double limit, @Nullable Double margin) {}
