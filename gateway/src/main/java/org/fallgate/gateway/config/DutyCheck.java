package org.fallgate.gateway.config;

import java.time.LocalTime;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Refuses routing that leaves a resident with nobody to call at some time of day. */
final class DutyCheck {
  private static final int DAY = DutyHours.MINUTES_IN_A_DAY;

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
          minute -> own.stream().anyMatch(channel -> channel.hours().includes(time(minute)));
      if (!IntStream.range(0, DAY).allMatch(covered)) {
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
    return channel.residents() != null || !channel.hours().equals(DutyHours.ALWAYS);
  }

  private static String firstGap(IntPredicate covered) {
    for (int from = 0; from < DAY; from++) {
      if (!covered.test(from) && covered.test(from + DAY - 1)) {
        int to = IntStream.iterate(from, it -> it + 1).filter(covered).findFirst().orElseThrow();
        return "from " + time(from) + " to " + time(to);
      }
    }
    return "at any hour, from 00:00 to 24:00";
  }

  private static LocalTime time(int minute) {
    return LocalTime.MIDNIGHT.plusMinutes(minute);
  }
}
