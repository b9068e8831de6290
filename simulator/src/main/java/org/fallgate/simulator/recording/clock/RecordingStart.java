package org.fallgate.simulator.recording.clock;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.fallgate.simulator.recording.text.NumberParser;

/**
 * When a recording's first sample was taken, by its own word.
 *
 * @param dated false if only the time of day is known
 * @param utc the time is in UTC, and not as the wearer's clock showed it
 */
public record RecordingStart(LocalDateTime time, boolean dated, boolean utc) {
  /** A count from 1970 that lies between 2001 and 2100 is taken for a date. */
  private static final double EARLIEST_S = 1e9;

  private static final double LATEST_S = 4.1e9;

  /** From a time as it is written, or a count from 1970 in any unit from seconds to nanoseconds. */
  public static Optional<RecordingStart> ofCell(String cell) {
    if (ClockTimes.isClock(cell)) {
      return ClockTimes.fitting(List.of(cell)).start(cell);
    }
    return DoubleStream.of(1, 1e3, 1e6, 1e9)
        .map(perSecond -> NumberParser.orNaN(cell) / perSecond)
        .filter(seconds -> seconds > EARLIEST_S && seconds < LATEST_S)
        .mapToObj(
            seconds ->
                LocalDateTime.ofInstant(
                    Instant.ofEpochMilli(Math.round(seconds * 1000)), ZoneOffset.UTC))
        .map(time -> new RecordingStart(time, true, true))
        .findFirst();
  }

  public LocalDateTime in(ZoneId zone) {
    return utc ? LocalDateTime.ofInstant(time.toInstant(ZoneOffset.UTC), zone) : time;
  }
}
