package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Durations;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.situation.ResidentFacts;

/** A resident's call for help, "I'm OK", pause and state. Runs on the event loop. */
record CareRoutes(
    Supplier<Config> config, CareService care, Function<String, ResidentFacts> facts) {
  private static final int MAX_REASON_LENGTH = 100;

  /** The body is never read, so nothing in it can stand in the way of a call. */
  void help(RoutingContext context) {
    boolean sensor = AccessControl.role(context) == TokenRole.SENSOR;
    HttpExchanges.when(
        context,
        care.help(resident(context), AccessControl.actor(context)),
        // A sensor's token may not read notes, or what carers have said.
        incident ->
            HttpExchanges.json(
                context,
                sensor
                    ? Json.<ObjectNode>tree(incident)
                        .retain("id", "type", "resident", "time", "state")
                    : incident));
  }

  void cancel(RoutingContext context) {
    String resident = resident(context);
    HttpExchanges.when(
        context,
        care.cancel(resident, AccessControl.actor(context)),
        taken -> HttpExchanges.json(context, now(resident).put("taken", taken)));
  }

  void state(RoutingContext context) {
    HttpExchanges.json(context, now(resident(context)));
  }

  /** Lets a screen that has only a sensor's token learn whose it is. */
  void ownState(RoutingContext context) {
    SensorId sensor = AccessControl.sensor(context);
    if (sensor == null) {
      throw new HttpError(404, "this is no sensor's token; use /api/v1/residents/{id}/state");
    }
    HttpExchanges.json(context, now(sensor.resident()));
  }

  void check(RoutingContext context) {
    String resident = resident(context);
    HttpExchanges.when(
        context,
        care.check(resident, AccessControl.actor(context)),
        done -> HttpExchanges.json(context, now(resident)));
  }

  void pause(RoutingContext context) {
    String resident = resident(context);
    Actor actor = AccessControl.actor(context);
    JsonBodies.read(
        context,
        body -> {
          String reason = JsonBodies.text(body, "reason", MAX_REASON_LENGTH);
          HttpExchanges.when(
              context,
              care.pause(
                  resident,
                  reason == null || reason.isEmpty() ? "away" : reason,
                  length(body),
                  actor),
              done -> HttpExchanges.json(context, now(resident)));
        });
  }

  private static Duration length(JsonNode body) {
    String text = body.path("for").asText();
    Duration length =
        text.matches("\\d{1,3}d")
            ? Duration.ofDays(Integer.parseInt(text.replace("d", "")))
            : Durations.parse(text).orElse(Duration.ZERO);
    if (length.toSeconds() < 1 || length.compareTo(CareService.LONGEST_PAUSE) > 0) {
      throw new HttpError(
          400,
          "give 'for' from 1s to %dd, as in {\"reason\": \"away\", \"for\": \"2h\"}"
              .formatted(CareService.LONGEST_PAUSE.toDays()));
    }
    return length;
  }

  void resume(RoutingContext context) {
    String resident = resident(context);
    HttpExchanges.when(
        context, care.resume(resident), done -> HttpExchanges.json(context, now(resident)));
  }

  private String resident(RoutingContext context) {
    return HttpExchanges.resident(context, config.get()).id();
  }

  private ObjectNode now(String resident) {
    return ResidentJson.ownState(resident, facts.apply(resident));
  }
}
