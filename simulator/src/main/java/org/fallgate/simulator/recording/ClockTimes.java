package org.fallgate.simulator.recording;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times written as 14:05:09.120, with or without an ISO 8601 date. Owned by one thread. */
final class ClockTimes {
  private static final double DAY_S = 86_400;

  // Physics Toolbox puts a colon before the milliseconds.
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{4}-\\d\\d-\\d\\d)[T ])?(?:(\\d\\d?):)?(\\d\\d?):(\\d\\d)(?:[.,:](\\d{1,9}))?"
              + " ?(Z|[-+]\\d\\d(?::?\\d\\d)?)?");

  private double daysS;
  private double previousS = Double.NaN;

  /** Seconds on a clock that goes on past midnight. */
  double seconds(String cell) {
    Matcher clock = CLOCK.matcher(cell);
    if (!clock.matches()) {
      throw notATime();
    }
    double seconds = Integer.parseInt(clock.group(3)) * 60.0 + Integer.parseInt(clock.group(4));
    seconds += clock.group(2) == null ? 0 : Integer.parseInt(clock.group(2)) * 3600.0;
    seconds += clock.group(5) == null ? 0 : Double.parseDouble("0." + clock.group(5));
    try {
      seconds -= clock.group(6) == null ? 0 : ZoneOffset.of(clock.group(6)).getTotalSeconds();
      if (clock.group(1) != null) {
        return LocalDate.parse(clock.group(1)).toEpochDay() * DAY_S + seconds;
      }
    } catch (DateTimeException e) {
      throw notATime();
    }
    daysS += previousS - seconds > DAY_S / 2 ? DAY_S : 0;
    previousS = seconds;
    return daysS + seconds;
  }

  private static NumberFormatException notATime() {
    return new NumberFormatException("is not a time; use seconds, or 2025-01-31T14:05:09.120");
  }
}
