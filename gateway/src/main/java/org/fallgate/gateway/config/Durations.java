package org.fallgate.gateway.config;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads durations as people write them: 30s, 5m or 1.5h. */
public final class Durations {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?(ms|s|m|h)");
  private static final Map<String, Integer> UNIT_MS =
      Map.of("ms", 1, "s", 1000, "m", 60_000, "h", 3_600_000);

  private Durations() {}

  public static Optional<Duration> parse(String text) {
    Matcher parts = DURATION.matcher(text.equals("0") ? "0s" : text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    double ms = Double.parseDouble(parts.group(1)) * UNIT_MS.getOrDefault(parts.group(2), 1);
    return Optional.of(Duration.ofMillis(Math.round(ms)));
  }
}
