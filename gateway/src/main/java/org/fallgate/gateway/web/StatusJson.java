package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.care.CareOverview;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.detection.live.RuleError;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.reload.ReloadStatus;
import org.fallgate.gateway.sensor.radio.Relays;
import org.fallgate.gateway.situation.HomeSummary;
import org.fallgate.gateway.situation.ResidentFacts;
import org.jspecify.annotations.Nullable;

/**
 * Writes the status, as far as a token may see it. It reads snapshots, so it works even when the
 * disk does not. Runs on the event loop.
 *
 * @param configured when the config in force was applied
 */
record StatusJson(
    WebServer.Parts parts,
    Supplier<Config> config,
    Supplier<Instant> configured,
    long startedNanos) {

  /** What the config and the sensors say of each resident, by id. */
  Map<String, ObjectNode> sensors(Scope scope) {
    Map<String, ObjectNode> sensors = new LinkedHashMap<>();
    config.get().residents().stream()
        .filter(it -> scope.includes(it.id()))
        .forEach(it -> sensors.put(it.id(), resident(it)));
    return sensors;
  }

  private ObjectNode resident(Config.Resident resident) {
    ObjectNode entry = Json.object().put("zone", resident.zone());
    Json.putText(entry, "location", resident.location());
    Json.putText(entry, "notes", resident.notes());
    entry.put("cancel_window_seconds", resident.cancelWindow().toMillis() / 1000.0);
    entry.putPOJO("inputs", parts.inputs().apply(resident.id()));
    Config.Sensor lead =
        parts
            .detection()
            .sensors(resident.id())
            .leadName()
            .flatMap(resident::sensor)
            .orElse(resident.sensors().get(0));
    ArrayNode sensors =
        entry
            .put("sensor", Json.word(lead.type()))
            .put("lead_sensor", lead.id().name())
            .putArray("sensors");
    for (Config.Sensor sensor : resident.sensors()) {
      WearerStatus status = parts.detection().status(sensor.id());
      WearerSetup setup = parts.detection().setup(sensor.id());
      ObjectNode readings = Json.tree(status);
      ObjectNode own =
          sensors.addObject().put("id", sensor.id().name()).put("type", Json.word(sensor.type()));
      own.put("placement", Json.word(setup.placement())).put("worn", status.worn());
      own.put("reporting", status.reporting()).put("watching", status.watching()).setAll(readings);
      if (sensor.equals(lead)) {
        entry.<ObjectNode>setAll(Json.<ObjectNode>tree(setup)).setAll(readings);
      }
    }
    return entry;
  }

  ObjectNode status(Scope scope, Map<String, ObjectNode> sensors) {
    CareOverview overview = parts.care().overview();
    ObjectNode json = Json.object().set("hub", hub(scope, overview));
    List<ResidentFacts> everyone = new ArrayList<>();
    ArrayNode residents = json.putArray("residents");
    sensors.forEach(
        (id, sensor) -> {
          ResidentFacts resident = parts.facts().apply(id);
          everyone.add(resident);
          residents.add(ResidentJson.inStatus(id, resident).<ObjectNode>setAll(sensor));
        });
    // Those who have left the config with an incident unresolved, which goes on escalating.
    ArrayNode former = json.putArray("former_residents");
    for (String id : new TreeSet<>(overview.care().keySet())) {
      if (scope.includes(id)
          && !sensors.containsKey(id)
          && overview.careOf(id).incident() != null) {
        ResidentFacts resident = parts.facts().apply(id);
        everyone.add(resident);
        former.add(ResidentJson.inStatus(id, resident));
      }
    }
    List<ObjectNode> channels =
        config.get().channels().stream()
            .filter(scope::includes)
            .flatMap(it -> health(it, scope, overview))
            .toList();
    json.putArray("channels").addAll(channels);
    List<String> failing =
        channels.stream()
            .filter(it -> it.has("problem"))
            .map(it -> it.path("id").asText())
            .toList();
    json.putPOJO("relays", parts.relays().statuses());
    List<String> deaf =
        parts.relays().statuses().stream()
            .filter(it -> it.problem() != null)
            .map(Relays.Status::name)
            .toList();
    json.putPOJO("summary", HomeSummary.of(everyone, failing, deaf, hubProblems(overview)));
    return json.putPOJO("latency", parts.detection().latency());
  }

  private static Stream<ObjectNode> health(
      Config.Channel channel, Scope scope, CareOverview overview) {
    return overview.channels().stream()
        .filter(health -> health.id().equals(channel.id()))
        .map(
            health -> {
              ObjectNode json = Json.<ObjectNode>tree(health).put("type", channel.type());
              Json.putText(json, "problem", detail(health.problem(), scope));
              return json.put("ok", health.problem() == null);
            });
  }

  /** The text of an error may name any resident. */
  private static @Nullable String detail(@Nullable String text, Scope scope) {
    return text != null && scope.limited() ? "Whoever looks after the hub can see why." : text;
  }

  private List<String> hubProblems(CareOverview overview) {
    List<String> problems = new ArrayList<>();
    if (overview.storageProblem() != null) {
      problems.add("The hub cannot save incidents.");
    }
    if (!parts.rules().status().selfTest().passed()) {
      problems.add("The hub failed its self-test.");
    }
    return problems;
  }

  private ObjectNode hub(Scope scope, CareOverview overview) {
    Config now = config.get();
    List<String> stalled = parts.stalls().get();
    ObjectNode hub = Json.object().put("id", now.hub().id()).put("name", now.hub().name());
    hub.put("time", Json.time(Instant.now())).put("timezone", now.hub().zone().getId());
    hub.put("uptime_seconds", (System.nanoTime() - startedNanos) / 1_000_000_000);
    hub.put("healthy", stalled.isEmpty()).set("stalled", Json.tree(stalled));
    hub.put("storage_problem", detail(overview.storageProblem(), scope));
    hub.put("event_clients", parts.events().clients()).put("nobody_to_call", now.nobodyToCall());
    hub.put("config_applied", Json.time(configured.get()));
    hub.set("rule_error", error(scope.limited() ? null : parts.detection().ruleError()));
    ReloadStatus reload = parts.rules().status();
    hub.set("config_error", error(scope.limited() ? null : reload.configError()));
    hub.set("restart_needed", Json.tree(reload.needRestart()));
    hub.put("compiling", reload.compiling());
    hub.putObject("self_test")
        .put("passed", reload.selfTest().passed())
        .put("detail", detail(reload.selfTest().detail(), scope));
    Duration arriveWithin = now.arriveWithin();
    return hub.put("arrive_within_seconds", arriveWithin == null ? null : arriveWithin.toSeconds());
  }

  private static JsonNode error(@Nullable RuleError error) {
    return error == null
        ? NullNode.getInstance()
        : Json.object()
            .put("time", Json.time(error.time()))
            .put("resident", error.resident())
            .put("message", error.message());
  }
}
