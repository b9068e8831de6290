package org.fallgate.gateway.config;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some of the minutes of each week, in the hub's time zone. */
public final class WeeklyHours {
  static final int DAY_MINUTES = 24 * 60;
  static final int WEEK_MINUTES = 7 * DAY_MINUTES;

  public static final WeeklyHours NEVER = new WeeklyHours(new BitSet());
  public static final WeeklyHours ALWAYS = NEVER.others();

  private static final String TIME = "([01]?\\d|2[0-3]|24(?=:00)):([0-5]\\d)";
  private static final String DASH = " ?[-\u2013] ?";
  private static final Pattern RANGE = Pattern.compile("(?:(\\D+?),? +)?" + TIME + DASH + TIME);
  private static final String EXAMPLES = "write it like \"22:00-06:00\" or \"Mon-Fri 08:00-17:00\"";

  /** From midnight at the start of Monday. */
  private final BitSet minutes;

  private WeeklyHours(BitSet minutes) {
    this.minutes = minutes;
  }

  /** One range such as {@code Mon-Fri 22:00-06:00}, or a list of them. */
  static WeeklyHours read(ConfigNode hours) {
    if (hours.items().isEmpty()) {
      throw hours.refused("names no hours; " + EXAMPLES + ", or remove the key");
    }
    BitSet minutes = new BitSet();
    hours.items().forEach(range -> add(range, minutes));
    return new WeeklyHours(minutes);
  }

  /** A range that runs past midnight belongs to the day on which it starts. */
  private static void add(ConfigNode range, BitSet minutes) {
    Matcher parts = RANGE.matcher(range.text().replaceAll("\\h+", " ").strip());
    if (!parts.matches()) {
      throw range.refused("'" + range.text() + "' is not a range of hours; " + EXAMPLES);
    }
    int from = minute(parts, 2) % DAY_MINUTES;
    int to = minute(parts, 4);
    if (from == to) {
      throw range.refused(
          "'" + range.text() + "' ends when it starts; write 00:00-24:00 for the whole day");
    }
    int length = to > from ? to - from : to - from + DAY_MINUTES;
    for (DayOfWeek day : days(Objects.requireNonNullElse(parts.group(1), "Mon-Sun"), range)) {
      int start = day.ordinal() * DAY_MINUTES + from;
      IntStream.range(start, start + length).forEach(it -> minutes.set(it % WEEK_MINUTES));
    }
  }

  private static int minute(Matcher parts, int hourGroup) {
    return Integer.parseInt(parts.group(hourGroup)) * 60
        + Integer.parseInt(parts.group(hourGroup + 1));
  }

  private static List<DayOfWeek> days(String text, ConfigNode range) {
    List<DayOfWeek> days = new ArrayList<>();
    for (String part : text.split(" ?, ?", -1)) {
      String[] ends = part.split(DASH, 2);
      DayOfWeek last = day(ends[ends.length - 1], range);
      for (DayOfWeek day = day(ends[0], range); day != last; day = day.plus(1)) {
        days.add(day);
      }
      days.add(last);
    }
    return days;
  }

  private static DayOfWeek day(String word, ConfigNode range) {
    return Arrays.stream(DayOfWeek.values())
        .filter(day -> word.length() >= 3 && day.name().startsWith(word.toUpperCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(
            () ->
                range.refused(
                    "'" + word + "' is not a weekday; use Mon, Tue, Wed, Thu, Fri, Sat or Sun"));
  }

  private WeeklyHours others() {
    BitSet others = (BitSet) minutes.clone();
    others.flip(0, WEEK_MINUTES);
    return new WeeklyHours(others);
  }

  public boolean includes(LocalDateTime time) {
    return includes(minuteOfWeek(time));
  }

  boolean includes(int minuteOfWeek) {
    return minutes.get(Math.floorMod(minuteOfWeek, WEEK_MINUTES));
  }

  /** The first minute from then on that is not included; empty if all are. */
  public Optional<LocalDateTime> end(LocalDateTime from) {
    int start = minuteOfWeek(from);
    return IntStream.range(0, WEEK_MINUTES)
        .filter(ahead -> !includes(start + ahead))
        .mapToObj(from.truncatedTo(ChronoUnit.MINUTES)::plusMinutes)
        .findFirst();
  }

  private static int minuteOfWeek(LocalDateTime time) {
    return time.getDayOfWeek().ordinal() * DAY_MINUTES + time.getHour() * 60 + time.getMinute();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WeeklyHours hours && minutes.equals(hours.minutes);
  }

  @Override
  public int hashCode() {
    return minutes.hashCode();
  }
}
