package org.fallgate.gateway.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.incident.Archive;
import org.fallgate.gateway.incident.IncidentFacts;
import org.fallgate.gateway.incident.Report;

/** A period's incidents, summed. One that is marked false counts only as a false alarm. */
@API(status = API.Status.INTERNAL)
public final class Figures {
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
  private final Map<String, Counts> residents = new LinkedHashMap<>();

  private Figures() {}

  public static ObjectNode of(
      Archive.Period period,
      List<IncidentFacts> incidents,
      List<Archive.Coverage> coverage,
      Config config) {
    Figures figures = new Figures();
    period.from().datesUntil(period.to().plusDays(1)).forEach(it -> slot(figures.days, it));
    config.residents().stream()
        .filter(it -> period.resident().isEmpty() || period.resident().equals(it.id()))
        .forEach(it -> slot(figures.residents, it.id()));
    for (IncidentFacts incident : incidents) {
      ZonedDateTime local = incident.time().atZone(period.zone());
      figures.hours.get(local.getHour()).add(incident);
      figures.slots(incident.resident(), local.toLocalDate()).forEach(it -> it.add(incident));
    }
    for (Archive.Coverage day : coverage) {
      figures.slots(day.resident(), day.date()).forEach(it -> it.hours += day.hours());
    }
    ObjectNode json = Json.object();
    json.put("from", period.from().toString()).put("to", period.to().toString());
    json.put("start", AlertJson.time(Instant.ofEpochMilli(period.startEpochMs())));
    json.put("end", AlertJson.time(Instant.ofEpochMilli(period.endEpochMs())));
    json.put("timezone", period.zone().getId());
    figures.write(json, config);
    writeResponses(json, incidents.stream().filter(Figures::neededSomeone).toList());
    return json;
  }

  private static <K> Counts slot(Map<K, Counts> slots, K key) {
    return slots.computeIfAbsent(key, absent -> new Counts());
  }

  private List<Counts> slots(String resident, LocalDate date) {
    return List.of(total, slot(residents, resident), slot(days, date));
  }

  private void write(ObjectNode json, Config config) {
    total.write(json.putObject("total"));
    ArrayNode byHour = json.putArray("hours");
    hours.forEach(counts -> counts.writeIncidents(byHour.addObject()));
    ArrayNode byDay = json.putArray("days");
    days.forEach((date, counts) -> counts.write(byDay.addObject().put("date", date.toString())));
    ArrayNode byResident = json.putArray("residents");
    residents.forEach(
        (id, counts) ->
            counts.write(byResident.addObject().put("id", id).put("name", config.nameOf(id))));
  }

  private static boolean neededSomeone(IncidentFacts incident) {
    return !incident.markedFalse() && !incident.type().equals(AlertTypes.NEAR_FALL);
  }

  private static void writeResponses(ObjectNode json, List<IncidentFacts> calls) {
    json.set("time_to_answer", waits(calls.stream().map(IncidentFacts::answer)));
    json.set("time_to_arrive", waits(calls.stream().map(IncidentFacts::arrival)));
    json.set("time_on_floor", spread(calls.stream().map(IncidentFacts::onFloor)));
    json.put("cancelled", calls.stream().filter(IncidentFacts::cancelled).count());
    ObjectNode outcomes = json.putObject("outcomes");
    for (String outcome : Report.OUTCOMES) {
      outcomes.put(
          outcome, calls.stream().filter(it -> outcome.equals(it.report().outcome())).count());
    }
    outcomes.put("unrecorded", calls.stream().filter(it -> it.report().outcome() == null).count());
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
