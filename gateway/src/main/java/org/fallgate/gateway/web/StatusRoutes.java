package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.Detection;
import org.fallgate.gateway.detection.RuleError;
import org.fallgate.gateway.incident.Clip;
import org.fallgate.gateway.incident.Incidents;
import org.fallgate.gateway.input.InputStatus;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.tuning.ReloadStatus;
import org.jspecify.annotations.Nullable;

/**
 * How the hub is doing. These routes read snapshots, so they answer even when the disk does not.
 *
 * @param configured when the config in force was applied
 * @param stalls the parts that have stopped working
 */
record StatusRoutes(
    Supplier<Config> config,
    Supplier<Instant> configured,
    Detection detection,
    Incidents incidents,
    Events events,
    PrometheusMeterRegistry registry,
    Supplier<List<String>> stalls,
    Supplier<Optional<ReloadStatus>> reloads,
    Function<String, List<InputStatus>> inputs,
    long startedNanos) {

  void health(RoutingContext context) {
    List<String> stalled = stalls.get();
    context.response().setStatusCode(stalled.isEmpty() ? 200 : 503);
    HttpExchanges.json(
        context,
        stalled.isEmpty()
            ? Map.of("status", "ok")
            : Map.of("status", "stalled", "stalled", stalled));
  }

  void metrics(RoutingContext context) {
    HttpExchanges.when(
        context,
        context.vertx().executeBlocking(registry::scrape, false),
        text -> HttpExchanges.text(context, "text/plain; version=0.0.4; charset=utf-8", text));
  }

  void status(RoutingContext context) {
    int eventClients = events.clients();
    Config now = config.get();
    List<ObjectNode> residents = now.residents().stream().map(this::resident).toList();
    // A wearer who is down in these is not shown so before the fall itself is.
    Future<?> saved =
        Future.fromCompletionStage(events.caughtUp(), context.vertx().getOrCreateContext());
    HttpExchanges.when(
        context,
        saved.compose(
            done ->
                context
                    .vertx()
                    .executeBlocking(
                        () -> Json.write(status(now, eventClients, residents)), false)),
        json -> HttpExchanges.text(context, "application/json", json));
  }

  private ObjectNode resident(Config.Resident resident) {
    ObjectNode entry = Json.object().put("id", resident.id()).put("name", resident.name());
    entry.put("sensor", resident.sensor().type()).put("zone", resident.zone());
    AlertJson.put(entry, "location", resident.location());
    AlertJson.put(entry, "notes", resident.notes());
    entry.put("cancel_window_seconds", resident.cancelWindow().toMillis() / 1000.0);
    entry.set("inputs", Json.tree(inputs.apply(resident.id())));
    entry.setAll(Json.<ObjectNode>tree(detection.setup(resident.id())));
    return entry.setAll(Json.<ObjectNode>tree(detection.status(resident.id())));
  }

  private ObjectNode status(Config now, int eventClients, List<ObjectNode> residents) {
    Incidents.Overview overview = incidents.overview();
    List<String> stalled = stalls.get();
    ObjectNode json = Json.object();
    ObjectNode hub = json.putObject("hub");
    hub.put("id", now.hub().id()).put("name", now.hub().name());
    hub.put("time", AlertJson.time(Instant.now())).put("timezone", now.hub().zone().getId());
    hub.put("uptime_seconds", (System.nanoTime() - startedNanos) / 1_000_000_000);
    hub.put("healthy", stalled.isEmpty()).set("stalled", Json.tree(stalled));
    hub.put("storage_problem", overview.storageProblem()).put("event_clients", eventClients);
    hub.put("nobody_to_call", now.nobodyToCall()); hub.put("config_applied", AlertJson.time(configured.get()));
    hub.set("rule_error", error(detection.ruleError()));
    reloads
        .get()
        .ifPresent(
            reload -> {
              hub.set("config_error", error(reload.configError()));
              hub.set("restart_needed", Json.tree(reload.needRestart()));
              hub.put("compiling", reload.compiling());
              hub.set("self_test", Json.tree(reload.selfTest()));
            });
    Duration arriveWithin = now.arriveWithin();
    hub.put("arrive_within_seconds", arriveWithin == null ? null : arriveWithin.toSeconds());
    for (ObjectNode resident : residents) {
      String id = resident.path("id").asText();
      resident.set("incidents", Json.tree(overview.of(id)));
      ObjectNode care = CareRoutes.json(overview.careOf(id));
      if (care.hasNonNull("pause")) {
        resident.set("pause", care.get("pause"));
      }
      resident.set("care", care.without("pause"));
    }
    json.putArray("residents").addAll(residents);
    json.putArray("former_residents").addAll(formerResidents(now, overview));
    ArrayNode channels = json.putArray("channels");
    for (Config.Channel channel : now.channels()) {
      overview.channels().stream()
          .filter(health -> health.id().equals(channel.id()))
          .forEach(
              health ->
                  channels.add(
                      Json.<ObjectNode>tree(health)
                          .put("type", channel.target().type())
                          .put("ok", health.problem() == null)));
    }
    return json.set("latency", Json.tree(detection.latency()));
  }

  /** Those who have left the config with an incident unresolved, which goes on escalating. */
  private static List<ObjectNode> formerResidents(Config now, Incidents.Overview overview) {
    return overview.unresolved().stream()
        .map(Incidents.Unresolved::resident)
        .distinct()
        .filter(id -> now.resident(id).isEmpty())
        .map(
            id ->
                Json.object()
                    .put("id", id)
                    .<ObjectNode>set("incidents", Json.tree(overview.of(id))))
        .toList();
  }

  private static JsonNode error(@Nullable RuleError error) {
    return error == null
        ? NullNode.getInstance()
        : Json.object()
            .put("time", AlertJson.time(error.time()))
            .put("resident", error.resident())
            .put("message", error.message());
  }

  void rules(RoutingContext context) {
    HttpExchanges.json(
        context, detection.inspect(HttpExchanges.resident(context, config.get()).id()));
  }

  void recentSamples(RoutingContext context) {
    String resident = HttpExchanges.resident(context, config.get()).id();
    int seconds = HttpExchanges.number(context, "seconds", 5, 30);
    List<Sample> held = detection.clip(resident, -Double.MAX_VALUE, Double.MAX_VALUE);
    double fromT = held.isEmpty() ? 0 : held.get(held.size() - 1).t() - seconds;
    Clip recent = new Clip(held.stream().filter(sample -> sample.t() >= fromT).toList());
    HttpExchanges.json(context, Map.of("samples", recent.rows()));
  }
}
