package org.fallgate.gateway.detection.live;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An edit that was refused, or a running rule that went wrong.
 *
 * @param resident whose rule went wrong; null for a refused edit
 * @param message a line for each mistake, with its place and remedy
 */
public record RuleError(Instant time, @Nullable String resident, String message) {}
