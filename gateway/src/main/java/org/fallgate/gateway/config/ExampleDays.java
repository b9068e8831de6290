package org.fallgate.gateway.config;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.fallgate.gateway.detection.DayRecord;
import org.fallgate.gateway.detection.Mobility;

/** Reads the earlier days that an example gives. */
final class ExampleDays {
  private static final int MOST_DAYS = 1000;
  private static final double DAY_S = 86_400;

  private ExampleDays() {}

  /** Oldest first, and the last is the day before {@code today}. */
  static List<DayRecord> read(ConfigNode list, LocalDate today) {
    List<DayRecord> undated = new ArrayList<>();
    for (ConfigNode item : list.items()) {
      item.allow(
          "count",
          "hours_watched",
          "steps",
          "cadence_spm",
          "longest_walk_s",
          "lying_s",
          "near_falls");
      double hours = number(item, "hours_watched", 14, 0, 24);
      double steps = number(item, "steps", 3000, 0, 100_000);
      double walkingS = 60 * steps / number(item, "cadence_spm", 100, 20, 250);
      Mobility moved =
          new Mobility(
              hours * 3600,
              steps,
              walkingS,
              steps,
              number(item, "longest_walk_s", walkingS / 10, 0, DAY_S),
              number(item, "lying_s", 0, 0, DAY_S));
      undated.addAll(
          Collections.nCopies(
              item.get("count").or(1, it -> it.integer(1, MOST_DAYS)),
              new DayRecord(
                  today, hours, item.get("near_falls").or(0, it -> it.integer(0, 1000)), moved)));
      if (undated.size() > MOST_DAYS) {
        throw item.refused("makes over " + MOST_DAYS + " days; give fewer");
      }
    }
    List<DayRecord> days = new ArrayList<>();
    undated.forEach(
        it ->
            days.add(
                new DayRecord(
                    today.minusDays(undated.size() - days.size()),
                    it.hours(),
                    it.nearFalls(),
                    it.mobility())));
    return days;
  }

  private static double number(ConfigNode item, String key, double usual, int least, double most) {
    double value = item.get(key).or(usual, ConfigNode::number);
    if (!(value >= least && value <= most)) {
      throw item.get(key).refused("is out of range; use %d to %.0f".formatted(least, most));
    }
    return value;
  }
}
