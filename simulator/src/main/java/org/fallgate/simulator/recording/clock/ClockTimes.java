package org.fallgate.simulator.recording.clock;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.config.Example;

/**
 * Times written as 14:05:09.120, with or without a date and a zone, on one clock that goes on past
 * midnight and through a change to or from summer time. Owned by one thread.
 */
public final class ClockTimes {
  private static final double HOUR_S = 3600;
  private static final double DAY_S = 86_400;

  /** How soon after the hour the next row must come, for a jump to count as summer time's. */
  private static final double CHANGE_S = 2;

  // Physics Toolbox, GENEActiv and WitMotion put a colon before the milliseconds.
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(?<date>[^:]{5,40}?)[-T_,\\h]+)?"
              + "(?:(?<hour>\\d\\d?):)?(?<minute>\\d\\d?):(?<second>\\d\\d?)"
              + "(?:[.,:](?<fraction>\\d{1,9}))?"
              + "(?:\\h?(?<half>[AaPp])\\.?[Mm]\\b\\.?)?"
              + "\\h?(?:(?:UTC|GMT)?(?<offset>Z|[-+]\\d\\d?(?::?\\d\\d)?))?"
              + "\\h?(?:\\[[^\\]]+]|\\([^)]+\\)|[A-Z]{3,5}|\\w+/[\\w/+-]+)?");

  private static final Pattern COLON_MILLISECONDS = Pattern.compile(".*:\\d{3}");

  private final boolean countsMilliseconds;
  private final CalendarDays days = new CalendarDays();
  private double carriedS;
  private double previousS = Double.NaN;

  private ClockTimes(boolean countsMilliseconds) {
    this.countsMilliseconds = countsMilliseconds;
  }

  /**
   * For a column that starts with these cells. Some programs write 20 ms as ".20", and others drop
   * the zeros from ".200"; the reading that keeps the rows in order is the right one.
   */
  public static ClockTimes fitting(List<String> cells) {
    int asFraction = new ClockTimes(false).steps(cells).back();
    int asCount = new ClockTimes(true).steps(cells).back();
    boolean afterColon =
        cells.stream().limit(100).anyMatch(it -> COLON_MILLISECONDS.matcher(it).matches());
    return new ClockTimes(asCount == asFraction ? afterColon : asCount < asFraction);
  }

  /** One that reads as this does, and has read nothing yet. */
  public ClockTimes restarted() {
    return new ClockTimes(countsMilliseconds);
  }

  public static boolean isClock(String cell) {
    return cell.indexOf(':') >= 0;
  }

  public double seconds(String cell) {
    Matcher clock = CLOCK.matcher(cell);
    if (!clock.matches()) {
      throw notATime();
    }
    String date = clock.group("date");
    String offset = clock.group("offset");
    double seconds = timeOfDayS(clock);
    try {
      seconds -= offset == null ? 0 : offsetS(offset);
      if (date != null && CalendarDays.isSet(date)) {
        seconds += days.number(date) * DAY_S;
      } else {
        double turnS = clock.group("hour") == null && previousS < HOUR_S ? HOUR_S : DAY_S;
        carriedS += previousS - seconds > turnS / 2 ? turnS : 0;
      }
    } catch (DateTimeException e) {
      throw notATime();
    }
    if (offset == null && clock.group("hour") != null) {
      carriedS -= summerTimeJumpS(seconds);
    }
    previousS = seconds;
    return carriedS + seconds;
  }

  /** Empty unless the cell has an hour. A date such as 3/4/2030 could be either of two. */
  Optional<RecordingStart> start(String cell) {
    Matcher clock = CLOCK.matcher(cell);
    if (!clock.matches() || clock.group("hour") == null) {
      return Optional.empty();
    }
    Optional<LocalDate> date = Optional.ofNullable(clock.group("date")).flatMap(CalendarDays::only);
    LocalDateTime time =
        date.orElse(Example.ANY_DAY)
            .atStartOfDay()
            .plusNanos(Math.round(timeOfDayS(clock) * 1000) * 1_000_000);
    return Optional.of(
        new RecordingStart(
            time, date.isPresent(), date.isPresent() && "Z".equals(clock.group("offset"))));
  }

  /** The steps between these cells, passing over any that is no time. */
  public TimeSteps steps(List<String> cells) {
    return TimeSteps.of(cells.stream().mapToDouble(this::secondsOrNaN).toArray());
  }

  private double secondsOrNaN(String cell) {
    try {
      return isClock(cell) ? seconds(cell) : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private double timeOfDayS(Matcher clock) {
    String hour = clock.group("hour");
    String fraction = clock.group("fraction");
    String half = clock.group("half");
    double seconds =
        Integer.parseInt(clock.group("minute")) * 60.0 + Integer.parseInt(clock.group("second"));
    if (hour != null) {
      seconds += Integer.parseInt(hour) * HOUR_S;
    } else if (fraction == null && (clock.group("date") != null || half != null)) {
      // Beside a date, 9:05 is hours and minutes.
      seconds *= 60;
    }
    if (half != null) {
      seconds = seconds % (DAY_S / 2) + (half.equalsIgnoreCase("p") ? DAY_S / 2 : 0);
    }
    if (fraction == null) {
      return seconds;
    }
    String zeros = countsMilliseconds ? "0".repeat(Math.max(0, 3 - fraction.length())) : "";
    return seconds + Double.parseDouble("0." + zeros + fraction);
  }

  /** A local clock that moves by an hour, on the hour, has been changed. */
  private double summerTimeJumpS(double seconds) {
    double jumpS = Math.copySign(HOUR_S, seconds - previousS);
    double stepS = seconds - previousS - jumpS;
    return stepS >= 0 && stepS <= CHANGE_S && seconds % HOUR_S <= CHANGE_S ? jumpS : 0;
  }

  private static int offsetS(String offset) {
    return ZoneOffset.of(offset.replaceFirst("^([-+])(\\d:)", "$10$2")).getTotalSeconds();
  }

  private static NumberFormatException notATime() {
    return new NumberFormatException("is not a time; use seconds, or 2025-01-31T14:05:09.120");
  }
}
