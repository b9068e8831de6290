package org.fallgate.gateway.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.storage.DayTable;

/**
 * A period's incidents, summed. One that is marked false counts only as a false alarm, and a test
 * not at all.
 */
public final class Figures {
  private static final String UNRECORDED = "unrecorded";
  private static final Duration ONE_VISIT = Duration.ofMinutes(1);

  /** An id may have passed from one occupant to the next. */
  private record Person(String id, String name) {}

  private static final class Counts {
    int falls;
    int callsForHelp;
    int nearFalls;
    int falseAlarms;
    double hours;

    void add(IncidentFacts incident) {
      if (incident.markedFalse()) {
        falseAlarms++;
      } else if (incident.type().equals(AlertTypes.FALL)) {
        falls++;
      } else if (incident.type().equals(AlertTypes.NEAR_FALL)) {
        nearFalls++;
      } else {
        callsForHelp++;
      }
    }

    ObjectNode writeIncidents(ObjectNode json) {
      json.put("falls", falls).put("calls_for_help", callsForHelp);
      return json.put("near_falls", nearFalls).put("false_alarms", falseAlarms);
    }

    void write(ObjectNode json) {
      writeIncidents(json).put("hours_covered", Math.round(hours * 1000) / 1000.0);
    }
  }

  private final Counts total = new Counts();
  private final List<Counts> hours = Stream.generate(Counts::new).limit(24).toList();
  private final Map<LocalDate, Counts> days = new TreeMap<>();
  private final Map<Person, Counts> residents = new LinkedHashMap<>();

  private Figures() {}

  public static ObjectNode of(
      Period period, List<IncidentFacts> stored, List<DayTable.Day> coverage, Config config) {
    List<IncidentFacts> incidents = stored.stream().filter(it -> !it.markedTest()).toList();
    Figures figures = new Figures();
    period.from().datesUntil(period.to().plusDays(1)).forEach(it -> slot(figures.days, it));
    config.residents().stream()
        .filter(it -> period.includes(it.id(), it.name()))
        .forEach(it -> slot(figures.residents, new Person(it.id(), it.name())));
    for (IncidentFacts incident : incidents) {
      ZonedDateTime local = incident.time().atZone(period.zone());
      figures.hours.get(local.getHour()).add(incident);
      figures
          .slots(new Person(incident.resident(), incident.residentName()), local.toLocalDate())
          .forEach(it -> it.add(incident));
    }
    for (DayTable.Day day : coverage) {
      figures
          .slots(new Person(day.resident(), day.name()), day.date())
          .forEach(it -> it.hours += day.seconds() / 3600);
    }
    ObjectNode json = Json.object();
    json.put("from", period.from().toString()).put("to", period.to().toString());
    json.put("start", Json.time(Instant.ofEpochMilli(period.startEpochMs())));
    json.put("end", Json.time(Instant.ofEpochMilli(period.endEpochMs())));
    json.put("timezone", period.zone().getId());
    figures.write(json);
    if (figures.residents.size() == 1) {
      writeMobility(json, DailyCounts.mobility(coverage));
    }
    writeResponses(json, incidents.stream().filter(Figures::neededSomeone).toList());
    return json;
  }

  private static <K> Counts slot(Map<K, Counts> slots, K key) {
    return slots.computeIfAbsent(key, absent -> new Counts());
  }

  private List<Counts> slots(Person resident, LocalDate date) {
    return List.of(total, slot(residents, resident), slot(days, date));
  }

  private void write(ObjectNode json) {
    total.write(json.putObject("total"));
    ArrayNode byHour = json.putArray("hours");
    hours.forEach(counts -> counts.writeIncidents(byHour.addObject()));
    ArrayNode byDay = json.putArray("days");
    days.forEach((date, counts) -> counts.write(byDay.addObject().put("date", date.toString())));
    ArrayNode byResident = json.putArray("residents");
    residents.forEach(
        (person, counts) ->
            counts.write(byResident.addObject().put("id", person.id).put("name", person.name)));
  }

  /** Only for one person, since a sum over several would tell of none of them. */
  private static void writeMobility(ObjectNode json, Map<LocalDate, Mobility> byDate) {
    for (JsonNode day : json.path("days")) {
      Mobility.Shown shown =
          DailyCounts.shown(byDate.get(LocalDate.parse(day.path("date").asText())));
      if (shown != null) {
        ((ObjectNode) day).setAll(Json.<ObjectNode>tree(shown));
      }
    }
  }

  private static boolean neededSomeone(IncidentFacts incident) {
    return !incident.markedFalse() && !incident.type().equals(AlertTypes.NEAR_FALL);
  }

  private static void writeResponses(ObjectNode json, List<IncidentFacts> calls) {
    json.set("time_to_answer", waits(calls.stream().map(IncidentFacts::answer)));
    json.set("time_to_arrive", waits(calls.stream().map(IncidentFacts::arrival)));
    json.set("time_on_floor", spread(calls.stream().map(IncidentFacts::onFloor)));
    json.put("cancelled", calls.stream().filter(IncidentFacts::cancelled).count());
    json.put("unanswered", calls.stream().filter(IncidentFacts::unanswered).count());
    ObjectNode outcomes = json.putObject("outcomes");
    Resolution.OUTCOMES.forEach(outcome -> outcomes.put(outcome, 0));
    outcomes.put(UNRECORDED, 0);
    Map<Person, IncidentFacts> counted = new HashMap<>();
    for (IncidentFacts call : calls) {
      IncidentFacts before = counted.put(new Person(call.resident(), call.residentName()), call);
      if (before == null || !closedTogether(before, call)) {
        String outcome = Objects.requireNonNullElse(call.resolution().outcome(), UNRECORDED);
        outcomes.put(outcome, outcomes.path(outcome).asInt() + 1);
      }
    }
  }

  /** One visit ended both, so they have one outcome between them. */
  private static boolean closedTogether(IncidentFacts first, IncidentFacts second) {
    if (first.close() == null || second.close() == null) {
      return false;
    }
    Instant closed = first.time().plus(first.close().after());
    Duration apart = Duration.between(closed, second.time().plus(second.close().after())).abs();
    return second.time().isBefore(closed)
        && apart.compareTo(ONE_VISIT) < 0
        && Objects.equals(first.resolution().outcome(), second.resolution().outcome());
  }

  private static ObjectNode waits(Stream<IncidentFacts.Response> responses) {
    return spread(responses.filter(Objects::nonNull).map(IncidentFacts.Response::after));
  }

  private static ObjectNode spread(Stream<Duration> times) {
    long[] seconds =
        times.filter(Objects::nonNull).mapToLong(Duration::toSeconds).sorted().toArray();
    int count = seconds.length;
    ObjectNode json = Json.object().put("count", count);
    return count == 0
        ? json
        : json.put("median_seconds", (seconds[(count - 1) / 2] + seconds[count / 2]) / 2.0)
            .put("longest_seconds", seconds[count - 1]);
  }
}
