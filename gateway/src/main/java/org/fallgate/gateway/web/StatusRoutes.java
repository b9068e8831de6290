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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.Detection;
import org.fallgate.gateway.detection.RuleError;
import org.fallgate.gateway.incident.Clip;
import org.fallgate.gateway.incident.Incidents;
import org.fallgate.gateway.input.InputStatus;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.situation.HomeSummary;
import org.fallgate.gateway.situation.ResidentFacts;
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
    Function<String, ResidentFacts> facts,
    long startedNanos) {

  private static final Pattern METRIC_LABEL =
      Pattern.compile("[{,](resident|channel)=\"([^\"]*)\"");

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
        context.vertx().executeBlocking(() -> scrape(AccessControl.scope(context)), false),
        text -> HttpExchanges.text(context, "text/plain; version=0.0.4; charset=utf-8", text));
  }

  private String scrape(Scope scope) {
    List<String> channels = channels(scope).map(Config.Channel::id).toList();
    Predicate<MatchResult> shown =
        label ->
            label.group(1).equals("resident")
                ? scope.includes(label.group(2))
                : channels.contains(label.group(2));
    return registry
        .scrape()
        .lines()
        .filter(line -> METRIC_LABEL.matcher(line).results().allMatch(shown))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private Stream<Config.Channel> channels(Scope scope) {
    return config.get().channels().stream().filter(scope::includes);
  }

  void status(RoutingContext context) {
    Scope scope = AccessControl.scope(context);
    Map<String, ObjectNode> sensors = new LinkedHashMap<>();
    config.get().residents().stream()
        .filter(it -> scope.includes(it.id()))
        .forEach(it -> sensors.put(it.id(), resident(it)));
    // A wearer who is down in these is not shown so before the fall itself is.
    HttpExchanges.when(
        context,
        Future.fromCompletionStage(events.caughtUp(), context.vertx().getOrCreateContext())
            .map(saved -> status(scope, sensors))
            .compose(json -> context.vertx().executeBlocking(() -> Json.write(json), false)),
        json -> HttpExchanges.text(context, "application/json", json));
  }

  private ObjectNode resident(Config.Resident resident) {
    ObjectNode entry =
        Json.object().put("sensor", resident.sensor().type()).put("zone", resident.zone());
    AlertJson.put(entry, "location", resident.location());
    AlertJson.put(entry, "notes", resident.notes());
    entry.put("cancel_window_seconds", resident.cancelWindow().toMillis() / 1000.0);
    entry.putPOJO("inputs", inputs.apply(resident.id()));
    entry.setAll(Json.<ObjectNode>tree(detection.setup(resident.id())));
    return entry.setAll(Json.<ObjectNode>tree(detection.status(resident.id())));
  }

  private ObjectNode status(Scope scope, Map<String, ObjectNode> sensors) {
    Incidents.Overview overview = incidents.overview();
    ObjectNode json = Json.object().set("hub", hub(scope, overview));
    List<ResidentFacts> everyone = new ArrayList<>();
    ArrayNode residents = json.putArray("residents");
    sensors.forEach(
        (id, sensor) -> {
          ResidentFacts resident = facts.apply(id);
          everyone.add(resident);
          residents.add(ResidentJson.inStatus(id, resident).<ObjectNode>setAll(sensor));
        });
    // Those who have left the config with an incident unresolved, which goes on escalating.
    ArrayNode former = json.putArray("former_residents");
    for (String id : new TreeSet<>(overview.care().keySet())) {
      if (scope.includes(id)
          && !sensors.containsKey(id)
          && overview.careOf(id).incident() != null) {
        ResidentFacts resident = facts.apply(id);
        everyone.add(resident);
        former.add(ResidentJson.inStatus(id, resident));
      }
    }
    List<ObjectNode> channels = channels(scope).flatMap(it -> health(it, scope, overview)).toList();
    json.putArray("channels").addAll(channels);
    List<String> failing =
        channels.stream()
            .filter(it -> it.has("problem"))
            .map(it -> it.path("id").asText())
            .toList();
    json.putPOJO("summary", HomeSummary.of(everyone, failing, hubProblems(overview)));
    return json.putPOJO("latency", detection.latency());
  }

  private static Stream<ObjectNode> health(
      Config.Channel channel, Scope scope, Incidents.Overview overview) {
    return overview.channels().stream()
        .filter(health -> health.id().equals(channel.id()))
        .map(
            health -> {
              ObjectNode json = Json.<ObjectNode>tree(health).put("type", channel.target().type());
              AlertJson.put(json, "problem", detail(health.problem(), scope));
              return json.put("ok", health.problem() == null);
            });
  }

  /** The text of an error may name any resident. */
  private static @Nullable String detail(@Nullable String text, Scope scope) {
    return text != null && scope.limited() ? "Whoever looks after the hub can see why." : text;
  }

  private List<String> hubProblems(Incidents.Overview overview) {
    List<String> problems = new ArrayList<>();
    if (overview.storageProblem() != null) {
      problems.add("The hub cannot save incidents.");
    }
    if (reloads.get().filter(it -> !it.selfTest().passed()).isPresent()) {
      problems.add("The hub failed its self-test.");
    }
    return problems;
  }

  private ObjectNode hub(Scope scope, Incidents.Overview overview) {
    Config now = config.get();
    List<String> stalled = stalls.get();
    ObjectNode hub = Json.object().put("id", now.hub().id()).put("name", now.hub().name());
    hub.put("time", AlertJson.time(Instant.now())).put("timezone", now.hub().zone().getId());
    hub.put("uptime_seconds", (System.nanoTime() - startedNanos) / 1_000_000_000);
    hub.put("healthy", stalled.isEmpty()).set("stalled", Json.tree(stalled));
    hub.put("storage_problem", detail(overview.storageProblem(), scope));
    hub.put("event_clients", events.clients()).put("nobody_to_call", now.nobodyToCall());
    hub.put("config_applied", AlertJson.time(configured.get()));
    hub.set("rule_error", error(scope.limited() ? null : detection.ruleError()));
    reloads
        .get()
        .ifPresent(
            reload -> {
              hub.set("config_error", error(scope.limited() ? null : reload.configError()));
              hub.set("restart_needed", Json.tree(reload.needRestart()));
              hub.put("compiling", reload.compiling());
              hub.putObject("self_test")
                  .put("passed", reload.selfTest().passed())
                  .put("detail", detail(reload.selfTest().detail(), scope));
            });
    Duration arriveWithin = now.arriveWithin();
    return hub.put("arrive_within_seconds", arriveWithin == null ? null : arriveWithin.toSeconds());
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
