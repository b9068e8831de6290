package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.Clip;

/**
 * How the hub is doing. These routes read snapshots, so they answer even when the disk does not.
 *
 * @param stalls the parts that have stopped working
 */
record StatusRoutes(
    Supplier<Config> config,
    Detection detection,
    Events events,
    PrometheusMeterRegistry registry,
    Supplier<List<String>> stalls,
    StatusJson writer) {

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
    List<String> channels =
        config.get().channels().stream().filter(scope::includes).map(Config.Channel::id).toList();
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

  void status(RoutingContext context) {
    Scope scope = AccessControl.scope(context);
    Map<String, ObjectNode> sensors = writer.sensors(scope);
    // A wearer who is down in these is not shown so before the fall itself is.
    HttpExchanges.when(
        context,
        Future.fromCompletionStage(events.caughtUp(), context.vertx().getOrCreateContext())
            .map(saved -> writer.status(scope, sensors))
            .compose(json -> context.vertx().executeBlocking(() -> Json.write(json), false)),
        json -> HttpExchanges.text(context, "application/json", json));
  }

  void rules(RoutingContext context) {
    HttpExchanges.json(
        context, detection.inspect(SensorChoice.inspected(context, config.get(), detection)));
  }

  void recentSamples(RoutingContext context) {
    SensorId sensor = SensorChoice.inspected(context, config.get(), detection);
    int seconds = HttpExchanges.number(context, "seconds", 5, 30);
    List<Sample> held = detection.motion(sensor, -Double.MAX_VALUE, Double.MAX_VALUE);
    double fromT = held.isEmpty() ? 0 : held.get(held.size() - 1).t() - seconds;
    Clip recent = new Clip(held.stream().filter(sample -> sample.t() >= fromT).toList());
    HttpExchanges.json(context, Map.of("samples", recent.rows()));
  }
}
