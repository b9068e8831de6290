package org.fallgate.gateway.sensor.input;

import org.jspecify.annotations.Nullable;

/**
 * One input at one moment.
 *
 * @param connected whether the broker is there
 * @param value the newest, or null if none has come
 * @param unreadable how many of the messages could not be read
 * @param problem why it may not work, and what to do
 */
public record InputStatus(
    String name,
    String topic,
    boolean connected,
    @Nullable String value,
    boolean active,
    @Nullable Double secondsSinceValue,
    long messages,
    long unreadable,
    @Nullable String problem) {}
