package org.fallgate.gateway.detection;

import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fallgate.rules.event.Day;

/**
 * What is kept of one local day.
 *
 * @param hours watched, which before format 6 was with no steps counted
 */
public record DayRecord(LocalDate date, double hours, long nearFalls, Mobility mobility) {
  /** When rules hear of the day before, so that none of their notices wakes anyone. */
  public static final LocalTime TOLD_AT = LocalTime.of(9, 0);

  public static final int RECENT_DAYS = 7;
  public static final int BASELINE_DAYS = 28;

  /** Fewer hours say too little of a day. */
  private static final double LEAST_HOURS = 6;

  /** Whether it was watched for long enough for its walking to mean anything. */
  public static boolean counts(Mobility day) {
    return day.watchedS() >= LEAST_HOURS * 3600;
  }

  private Map<Day.Figure, Double> figures() {
    Map<Day.Figure, Double> figures =
        new EnumMap<>(
            Map.of(Day.Figure.HOURS_WATCHED, hours, Day.Figure.NEAR_FALLS, (double) nearFalls));
    if (counts(mobility)) {
      Mobility.Shown shown = mobility.shown();
      figures.put(Day.Figure.STEPS, (double) shown.steps());
      figures.put(Day.Figure.STEPS_PER_HOUR, mobility.steps() * 3600 / mobility.watchedS());
      figures.put(Day.Figure.WALKING_S, shown.walkingS());
      figures.put(Day.Figure.LONGEST_WALK_S, shown.longestWalkS());
      figures.put(Day.Figure.LYING_S, (double) shown.lyingS());
      figures.compute(Day.Figure.CADENCE_SPM, (figure, absent) -> shown.cadenceSpm());
    }
    return figures;
  }

  /** The event for one date. Days that are not among {@code known} were not watched. */
  public static Day event(LocalDate date, Collection<DayRecord> known) {
    DayRecord own =
        known.stream()
            .filter(it -> it.date.equals(date))
            .findFirst()
            .orElse(new DayRecord(date, 0, 0, Mobility.NONE));
    return new Day(
        date,
        own.figures(),
        period(known, date, RECENT_DAYS),
        period(known, date.minusDays(RECENT_DAYS), BASELINE_DAYS));
  }

  private static Day.Period period(Collection<DayRecord> known, LocalDate last, int length) {
    List<DayRecord> days =
        known.stream()
            .filter(it -> !it.date.isAfter(last) && it.date.isAfter(last.minusDays(length)))
            .toList();
    List<Map<Day.Figure, Double>> counted =
        days.stream().filter(it -> counts(it.mobility)).map(DayRecord::figures).toList();
    Map<Day.Figure, Double> medians = new EnumMap<>(Day.Figure.class);
    for (Day.Figure figure : Day.Figure.values()) {
      List<Double> sorted =
          counted.stream().flatMap(it -> Stream.ofNullable(it.get(figure))).sorted().toList();
      if (!sorted.isEmpty()) {
        medians.put(
            figure, (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2);
      }
    }
    return new Day.Period(
        counted.size(),
        medians,
        days.stream().mapToDouble(DayRecord::hours).sum(),
        days.stream().mapToLong(DayRecord::nearFalls).sum());
  }
}
