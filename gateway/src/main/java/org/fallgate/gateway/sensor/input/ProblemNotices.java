package org.fallgate.gateway.sensor.input;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides when people are told that one help button is dead. Owned by the event loop. */
final class ProblemNotices {
  /** A fault that comes back sooner than this is the one that was told. */
  private static final long MENDED_MS = Duration.ofHours(6).toMillis();

  /** When each kind that was told was last seen. */
  private final Map<InputProblem.Kind, Long> told = new EnumMap<>(InputProblem.Kind.class);

  private InputProblem.@Nullable Kind current;
  private long sinceMs;

  /** Call it every second with the button's fault, if any. True means tell people now. */
  boolean due(InputProblem.@Nullable Kind kind, long nowMs) {
    if (kind != current) {
      current = kind;
      sinceMs = nowMs;
    }
    told.values().removeIf(seenMs -> nowMs - seenMs >= MENDED_MS);
    boolean dead =
        kind != null && kind.deadAfter != null && nowMs - sinceMs >= kind.deadAfter.toMillis();
    return dead && told.put(kind, nowMs) == null;
  }
}
