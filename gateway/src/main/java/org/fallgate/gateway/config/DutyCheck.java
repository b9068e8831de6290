package org.fallgate.gateway.config;

import java.time.DayOfWeek;
import java.time.LocalTime;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Refuses routing that leaves a resident with nobody to call at some time of the week. */
final class DutyCheck {
  private static final int DAY = WeeklyHours.DAY_MINUTES;
  private static final int WEEK = WeeklyHours.WEEK_MINUTES;

  private DutyCheck() {}

  static void refuseGaps(
      ConfigNode list,
      List<Config.Resident> residents,
      List<Config.Channel> channels,
      Config.Escalation escalation) {
    List<Config.Channel> called =
        channels.stream()
            .filter(it -> escalation.steps().stream().anyMatch(s -> s.channels().contains(it.id())))
            .toList();
    List<Config.Channel> routed = called.stream().filter(DutyCheck::isRouted).toList();
    if (routed.isEmpty()) {
      return;
    }
    ConfigNode place = list.items().get(channels.indexOf(routed.get(0)));
    for (Config.Resident resident : residents) {
      List<Config.Channel> own = called.stream().filter(it -> it.serves(resident.id())).toList();
      IntPredicate covered =
          minute -> own.stream().anyMatch(channel -> channel.hours().includes(minute));
      if (!IntStream.range(0, WEEK).allMatch(covered)) {
        ConfigNode blamed =
            own.isEmpty()
                ? place.get(Keys.CHANNEL_RESIDENTS)
                : list.items().get(channels.indexOf(own.get(0))).get(Keys.HOURS);
        throw blamed.refused(
            "nobody would be called for '%s' %s; widen a channel's hours or residents, or add one"
                .formatted(resident.id(), firstGap(covered)));
      }
    }
  }

  private static boolean isRouted(Config.Channel channel) {
    return channel.residents() != null || !channel.hours().equals(WeeklyHours.ALWAYS);
  }

  /** With weekdays, unless every day is alike. */
  private static String firstGap(IntPredicate covered) {
    boolean daily =
        IntStream.range(0, WEEK).allMatch(it -> covered.test(it) == covered.test(it + DAY));
    for (int from = 0; from < WEEK; from++) {
      if (!covered.test(from) && covered.test(from - 1)) {
        int to = IntStream.iterate(from, it -> it + 1).filter(covered).findFirst().orElseThrow();
        return "from " + time(from, daily) + " to " + time(to, daily);
      }
    }
    return "at any hour, from 00:00 to 24:00";
  }

  private static String time(int minute, boolean daily) {
    String day =
        DayOfWeek.MONDAY.plus(minute / DAY).getDisplayName(TextStyle.SHORT, Locale.ENGLISH);
    return (daily ? "" : day + " ") + LocalTime.MIDNIGHT.plusMinutes(minute);
  }
}
