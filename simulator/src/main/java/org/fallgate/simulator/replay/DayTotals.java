package org.fallgate.simulator.replay;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fallgate.gateway.alert.Decision;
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
   * @param alerts how many of each type
   */
  public record Day(int day, @Nullable String date, double hours, Map<String, Integer> alerts) {}

  private static final class Sums {
    final Map<String, Integer> alerts = new TreeMap<>();
    double seconds;
  }

  private final Map<Integer, Sums> byDay = new TreeMap<>();
  private @Nullable LocalDate firstDate;
  private double startS;
  private double lastT;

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

  void alert(Decision decision) {
    at(decision.t()).alerts.merge(decision.type(), 1, Integer::sum);
  }

  List<Day> all() {
    return byDay.entrySet().stream().map(it -> day(it.getKey(), it.getValue())).toList();
  }

  private Day day(int index, Sums sums) {
    String date = firstDate == null ? null : firstDate.plusDays(index).toString();
    return new Day(index + 1, date, Math.round(sums.seconds / 0.036) / 1e5, sums.alerts);
  }
}
