package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.ChannelHealth;
import org.fallgate.gateway.detection.Detection;
import org.fallgate.gateway.detection.RuleError;
import org.fallgate.gateway.detection.WearerStatus;
import org.fallgate.gateway.incident.Clip;
import org.fallgate.gateway.incident.Incidents;
import org.fallgate.gateway.sensor.Sample;

/**
 * How the hub is doing. These routes read snapshots, so they answer even when the disk does not.
 *
 * @param stalls the parts that have stopped working
 */
record StatusRoutes(
    Config config,
    Detection detection,
    Incidents incidents,
    Events events,
    PrometheusMeterRegistry registry,
    Supplier<List<String>> stalls,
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
    Map<String, WearerStatus> wearers = new HashMap<>();
    config.residents().forEach(it -> wearers.put(it.id(), detection.status(it.id())));
    // A wearer who is down in these is not shown so before the fall itself is.
    Future<?> saved =
        Future.fromCompletionStage(events.caughtUp(), context.vertx().getOrCreateContext());
    HttpExchanges.when(
        context,
        saved.compose(
            done ->
                context
                    .vertx()
                    .executeBlocking(() -> Json.write(status(eventClients, wearers)), false)),
        json -> HttpExchanges.text(context, "application/json", json));
  }

  private ObjectNode status(int eventClients, Map<String, WearerStatus> wearers) {
    Incidents.Overview overview = incidents.overview();
    List<String> stalled = stalls.get();
    ObjectNode json = Json.object();
    ObjectNode hub = json.putObject("hub");
    hub.put("id", config.hub().id()).put("name", config.hub().name());
    hub.put("time", AlertJson.time(Instant.now())).put("timezone", config.hub().zone().getId());
    hub.put("uptime_seconds", (System.nanoTime() - startedNanos) / 1_000_000_000);
    hub.put("healthy", stalled.isEmpty()).set("stalled", Json.tree(stalled));
    hub.put("storage_problem", overview.storageProblem()).put("event_clients", eventClients);
    hub.set("rule_error", ruleError());
    ArrayNode residents = json.putArray("residents");
    for (Config.Resident resident : config.residents()) {
      ObjectNode entry =
          residents.addObject().put("id", resident.id()).put("name", resident.name());
      entry.put("sensor", resident.sensor().type());
      entry.setAll(Json.<ObjectNode>tree(detection.setup(resident.id())));
      entry.setAll(Json.<ObjectNode>tree(Objects.requireNonNull(wearers.get(resident.id()))));
      entry.set("incidents", Json.tree(overview.of(resident.id())));
    }
    ArrayNode channels = json.putArray("channels");
    for (int i = 0; i < overview.channels().size(); i++) {
      ChannelHealth health = overview.channels().get(i);
      ObjectNode entry = Json.tree(health);
      entry.put("type", config.channels().get(i).target().type());
      channels.add(entry.put("ok", health.problem() == null));
    }
    return json.set("latency", Json.tree(detection.latency()));
  }

  private JsonNode ruleError() {
    RuleError error = detection.ruleError();
    return error == null
        ? NullNode.getInstance()
        : Json.object()
            .put("time", AlertJson.time(error.time()))
            .put("resident", error.resident())
            .put("message", error.message());
  }

  void rules(RoutingContext context) {
    HttpExchanges.json(context, detection.inspect(HttpExchanges.resident(context, config).id()));
  }

  void recentSamples(RoutingContext context) {
    String resident = HttpExchanges.resident(context, config).id();
    int seconds = HttpExchanges.number(context, "seconds", 5, 30);
    List<Sample> held = detection.clip(resident, -Double.MAX_VALUE, Double.MAX_VALUE);
    double fromT = held.isEmpty() ? 0 : held.get(held.size() - 1).t() - seconds;
    Clip recent = new Clip(held.stream().filter(sample -> sample.t() >= fromT).toList());
    HttpExchanges.json(context, Map.of("samples", recent.rows()));
  }
}
