package org.fallgate.cli.output;

import java.util.List;
import org.fallgate.gateway.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * One recording on a page that a command writes.
 *
 * @param start the local time of the first sample, where times of day say more than seconds
 * @param trace null if it could not be read
 */
public record Picture(
    String name,
    List<String> notes,
    @Nullable String start,
    boolean dated,
    @Nullable Trace trace) {}
