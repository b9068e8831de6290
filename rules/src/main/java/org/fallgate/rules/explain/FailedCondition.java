package org.fallgate.rules.explain;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A condition that did not hold, with both sides and their difference if it compares numbers. */
@API(status = INTERNAL)
public record FailedCondition(
    String text, @Nullable Double value, @Nullable Double limit, @Nullable Double margin) {}
