package org.fallgate.gateway.history;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.storage.CoverTable;

/**
 * One resident's local day, from midnight up to now at most.
 *
 * @param minutes the length of the whole day, which is not 1,440 when the clocks change
 */
public record DayStrip(String id, String name, String date, long minutes, List<Part> parts) {
  /** Each is a line on the page, and a ward's year would be thousands. */
  private static final int MOST_STRIPS = 100;

  private static final long MINUTE_MS = 60_000;

  /** The latest minute has not been recorded yet. */
  private static final long RECORDED_WITHIN_MS = 2 * MINUTE_MS;

  /** {@code state} is the word of a {@link Cover}. */
  public record Part(String state, long minutes) {}

  /** The last days of a period, as many as are shown of so many residents. */
  public static Period shownOf(Period period, int residents, Instant now) {
    LocalDate to = Collections.min(List.of(period.to(), LocalDate.ofInstant(now, period.zone())));
    LocalDate first = to.minusDays(Math.max(1, MOST_STRIPS / Math.max(1, residents)) - 1L);
    LocalDate from = Collections.max(List.of(period.from(), first));
    return new Period(period.scope(), period.resident(), period.name(), from, to, period.zone());
  }

  /** By resident and then by day, from each one's first day on record. */
  public static List<DayStrip> of(
      Period period, List<CoverTable.Span> spans, Predicate<String> inConfig, Instant now) {
    Map<List<String>, List<CoverTable.Span>> byPerson =
        spans.stream()
            .sorted(
                Comparator.comparing(CoverTable.Span::name).thenComparing(CoverTable.Span::startMs))
            .collect(
                Collectors.groupingBy(
                    it -> List.of(it.resident(), it.name()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<DayStrip> strips = new ArrayList<>();
    for (List<CoverTable.Span> own : byPerson.values()) {
      long lastMs = own.get(own.size() - 1).endMs();
      boolean offSince =
          inConfig.test(own.get(0).resident()) && now.toEpochMilli() - lastMs > RECORDED_WITHIN_MS;
      long untilMs = offSince ? now.toEpochMilli() : lastMs;
      LocalDate first =
          LocalDate.ofInstant(Instant.ofEpochMilli(own.get(0).startMs()), period.zone());
      for (LocalDate date = Collections.max(List.of(first, period.from()));
          !date.isAfter(period.to()) && midnightMs(date, period) < untilMs;
          date = date.plusDays(1)) {
        strips.add(of(date, own, untilMs, period));
      }
    }
    return strips;
  }

  private static long midnightMs(LocalDate date, Period period) {
    return date.atStartOfDay(period.zone()).toInstant().toEpochMilli();
  }

  private static DayStrip of(
      LocalDate date, List<CoverTable.Span> spans, long untilMs, Period period) {
    long startMs = midnightMs(date, period);
    long length = (midnightMs(date.plusDays(1), period) - startMs) / MINUTE_MS;
    LongUnaryOperator minuteOf =
        ms -> Math.max(0, Math.min(length, Math.round((ms - startMs) / (double) MINUTE_MS)));
    String[] states = new String[(int) minuteOf.applyAsLong(untilMs)];
    Arrays.fill(states, Json.word(Cover.HUB_OFF));
    for (CoverTable.Span span : spans) {
      for (long at = minuteOf.applyAsLong(span.startMs());
          at < Math.min(states.length, minuteOf.applyAsLong(span.endMs()));
          at++) {
        states[(int) at] = span.state();
      }
    }
    List<Part> parts = new ArrayList<>();
    int from = 0;
    for (int at = 1; at <= states.length; at++) {
      if (at == states.length || !states[at].equals(states[from])) {
        parts.add(new Part(states[from], at - from));
        from = at;
      }
    }
    return new DayStrip(
        spans.get(0).resident(), spans.get(0).name(), date.toString(), length, parts);
  }
}
