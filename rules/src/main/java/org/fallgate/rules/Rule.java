package org.fallgate.rules;

import org.jspecify.annotations.Nullable;

/**
 * A loaded statement that inserts events, as one wearer has seen it.
 *
 * @param matches how many events it has inserted since it was loaded
 * @param problem why it failed or was stopped, if it was
 */
public record Rule(
    String name,
    String file,
    int line,
    String description,
    long matches,
    @Nullable String problem) {}
