package org.fallgate.simulator.replay;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.DayRecord;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.rules.event.Day;
import org.jspecify.annotations.Nullable;

/** Sums a recording up by day: by the calendar if its start is known, and else by 24 hours. */
public final class DayTotals {
  private static final double DAY_S = 86_400;

  /** A longer step between two samples is a gap, and not recorded time. */
  private static final double LONGEST_STEP_S = 0.5;

  /**
   * @param day from 1
   * @param date null if the recording does not give it
   * @param hours in which there were samples
   * @param hoursWatched those of them in which the sensor was worn
   * @param alerts how many of each type
   */
  public record Totals(
      int day,
      @Nullable String date,
      double hours,
      double hoursWatched,
      @JsonUnwrapped Mobility.Shown mobility,
      Map<String, Integer> alerts) {}

  private static final class Sums {
    final Map<String, Integer> alerts = new TreeMap<>();
    double seconds;
    Mobility moved = Mobility.NONE;
  }

  private final Map<Integer, Sums> byDay = new TreeMap<>();
  private @Nullable LocalDate firstDate;
  private double startS;
  private double lastT;
  private int toldOf = -1;

  void startAt(LocalDateTime local, boolean dated) {
    firstDate = dated ? local.toLocalDate() : null;
    startS = local.toLocalTime().toNanoOfDay() / 1e9;
  }

  private Sums at(double t) {
    return byDay.computeIfAbsent((int) ((startS + t) / DAY_S), day -> new Sums());
  }

  void sample(double t) {
    at(t).seconds += t - lastT <= LONGEST_STEP_S ? t - lastT : 0;
    lastT = t;
  }

  void moved(double t, Mobility more) {
    at(t).moved = at(t).moved.plus(more);
  }

  /** The event that is due at this moment of a recording whose start is known, once each day. */
  Optional<Day> dueAt(double t) {
    int yesterday = (int) Math.floor((startS + t - DayRecord.TOLD_AT.toSecondOfDay()) / DAY_S) - 1;
    LocalDate first = firstDate;
    if (first == null || yesterday <= toldOf) {
      return Optional.empty();
    }
    toldOf = yesterday;
    return Optional.of(
        DayRecord.event(
            first.plusDays(yesterday),
            byDay.entrySet().stream()
                .map(
                    it ->
                        new DayRecord(
                            first.plusDays(it.getKey()),
                            it.getValue().moved.watchedS() / 3600,
                            it.getValue().alerts.getOrDefault(AlertTypes.NEAR_FALL, 0),
                            it.getValue().moved))
                .toList()));
  }

  void alert(Decision decision) {
    at(decision.t()).alerts.merge(decision.type(), 1, Integer::sum);
  }

  /** {@code unfinished} is the walk with which the recording ends, if it does. */
  List<Totals> all(Mobility unfinished) {
    return byDay.entrySet().stream()
        .map(
            it ->
                day(
                    it.getKey(),
                    it.getValue(),
                    it.getValue() == at(lastT) ? unfinished : Mobility.NONE))
        .toList();
  }

  private Totals day(int index, Sums sums, Mobility more) {
    String date = firstDate == null ? null : firstDate.plusDays(index).toString();
    return new Totals(
        index + 1,
        date,
        Math.round(sums.seconds / 0.036) / 1e5,
        Math.round(sums.moved.watchedS() / 3.6) / 1e3,
        sums.moved.plus(more).shown(),
        sums.alerts);
  }
}
