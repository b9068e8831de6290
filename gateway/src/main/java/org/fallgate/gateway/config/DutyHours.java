package org.fallgate.gateway.config;

import java.time.LocalTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The times of day, in the hub's time zone, at which a channel is on duty. */
public record DutyHours(List<Range> ranges) {
  static final int MINUTES_IN_A_DAY = 24 * 60;

  public static final DutyHours ALWAYS = new DutyHours(List.of(new Range(0, MINUTES_IN_A_DAY)));

  private static final String TIME = "([01]?\\d|2[0-3]|24(?=:00)):([0-5]\\d)";
  private static final Pattern RANGE = Pattern.compile(TIME + " ?[-\u2013] ?" + TIME);

  /** Minutes from midnight, without the last. It runs past midnight if it ends before it starts. */
  public record Range(int fromMinute, int toMinute) {
    boolean includes(int minute) {
      return fromMinute < toMinute
          ? minute >= fromMinute && minute < toMinute
          : minute >= fromMinute || minute < toMinute;
    }
  }

  /** One range such as {@code 22:00-06:00}, or a list of them. */
  static DutyHours read(ConfigNode hours) {
    if (hours.items().isEmpty()) {
      throw hours.refused("names no hours; write them like \"22:00-06:00\", or remove the key");
    }
    return new DutyHours(hours.items().stream().map(DutyHours::range).toList());
  }

  private static Range range(ConfigNode range) {
    Matcher parts = RANGE.matcher(range.text().strip());
    if (!parts.matches()) {
      throw range.refused(
          "'" + range.text() + "' is not a range of hours; write it like \"22:00-06:00\"");
    }
    int from = minute(parts, 1) % MINUTES_IN_A_DAY;
    int to = minute(parts, 3);
    if (from == to) {
      throw range.refused(
          "'" + range.text() + "' ends when it starts; remove the key for the whole day");
    }
    return new Range(from, to);
  }

  private static int minute(Matcher parts, int hourGroup) {
    return Integer.parseInt(parts.group(hourGroup)) * 60
        + Integer.parseInt(parts.group(hourGroup + 1));
  }

  public boolean includes(LocalTime time) {
    int minute = time.getHour() * 60 + time.getMinute();
    return ranges.stream().anyMatch(range -> range.includes(minute));
  }
}
