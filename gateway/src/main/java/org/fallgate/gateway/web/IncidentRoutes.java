package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.care.IncidentView;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Closing;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.storage.Clip;
import org.fallgate.gateway.storage.IncidentQuery;

/** Incidents, their clips and their history. Runs on the event loop. */
record IncidentRoutes(Supplier<Config> config, CareService care, Events events) {
  private static final String ALL = "all";
  private static final int MAX_NOTE_LENGTH = 2000;

  void list(RoutingContext context) {
    String type =
        HttpExchanges.choice(
            context,
            "type",
            List.of(
                IncidentQuery.CALLS, AlertTypes.FALL, AlertTypes.HELP, AlertTypes.NEAR_FALL, ALL));
    String state =
        HttpExchanges.choice(
            context,
            "state",
            Stream.concat(Stream.of(ALL), Stream.of(IncidentState.values()).map(Json::word))
                .toList());
    IncidentQuery query =
        new IncidentQuery(
            AccessControl.scope(context),
            context.request().getParam("resident", ""),
            type.equals(ALL) ? "" : type,
            state.equals(ALL) ? "" : state,
            before(context),
            HttpExchanges.number(context, "limit", 100, 500));
    // Written on the incident thread, where a long list holds up no samples.
    HttpExchanges.when(
        context,
        care.list(query).thenApply(Json::write),
        json -> HttpExchanges.text(context, "application/json", json));
  }

  static long before(RoutingContext context) {
    String text = context.request().getParam("before");
    try {
      return text == null ? Long.MAX_VALUE : Instant.parse(text).toEpochMilli();
    } catch (DateTimeParseException | ArithmeticException e) {
      throw new HttpError(400, "give 'before' like 2025-01-31T12:00:00Z");
    }
  }

  void one(RoutingContext context) {
    answer(context, care.find(context.pathParam("id")));
  }

  void acknowledge(RoutingContext context) {
    answer(context, care.acknowledge(context.pathParam("id"), AccessControl.actor(context)));
  }

  void arrived(RoutingContext context) {
    answer(context, care.arrived(context.pathParam("id"), AccessControl.actor(context)));
  }

  void resolve(RoutingContext context) {
    String id = context.pathParam("id");
    Actor actor = AccessControl.actor(context);
    JsonBodies.read(context, body -> answer(context, care.resolve(id, actor, closing(body))));
  }

  private static Closing closing(JsonNode body) {
    String outcome = body.hasNonNull("outcome") ? body.path("outcome").asText() : null;
    if (outcome != null && !Resolution.OUTCOMES.contains(outcome)) {
      throw new HttpError(
          400, "give 'outcome' as one of " + String.join(", ", Resolution.OUTCOMES));
    }
    if (body.hasNonNull("verdict")
        && !body.path("verdict").asText().equals(Json.word(Judgement.FALSE))) {
      throw new HttpError(400, "give 'verdict' as \"false\", or leave it out");
    }
    if (body.hasNonNull("amend") && !body.path("amend").isBoolean()) {
      throw new HttpError(400, "give 'amend' as true or false");
    }
    return new Closing(
        new Resolution(outcome, JsonBodies.text(body, "note", MAX_NOTE_LENGTH)),
        body.hasNonNull("verdict"),
        body.hasNonNull("amend") ? body.path("amend").asBoolean() : null);
  }

  void judge(RoutingContext context) {
    String id = context.pathParam("id");
    Actor actor = AccessControl.actor(context);
    JsonBodies.read(context, body -> answer(context, care.judge(id, verdict(body), actor)));
  }

  private static Judgement verdict(JsonNode body) {
    return Stream.of(Judgement.values())
        .filter(it -> Json.word(it).equals(body.path("verdict").asText()))
        .findFirst()
        .orElseThrow(
            () -> new HttpError(400, "send {\"verdict\": \"real\"}, or \"false\" or \"test\""));
  }

  private static void answer(
      RoutingContext context, CompletableFuture<Optional<IncidentView>> found) {
    HttpExchanges.when(context, found, incident -> HttpExchanges.json(context, existing(incident)));
  }

  private static IncidentView existing(Optional<IncidentView> incident) {
    return incident.orElseThrow(() -> new HttpError(404, "no such incident"));
  }

  void clip(RoutingContext context) {
    withClip(context, clip -> HttpExchanges.json(context, Map.of("samples", clip.rows())));
  }

  void clipCsv(RoutingContext context) {
    String name = context.pathParam("id").replaceAll("[^\\w-]", "_");
    withClip(
        context,
        clip -> {
          context
              .response()
              .putHeader("Content-Disposition", "attachment; filename=" + name + ".csv");
          HttpExchanges.text(context, "text/csv; charset=utf-8", clip.csv());
        });
  }

  private void withClip(RoutingContext context, Consumer<Clip> then) {
    HttpExchanges.when(
        context,
        care.clip(context.pathParam("id")),
        clip ->
            then.accept(clip.orElseThrow(() -> new HttpError(404, "no clip for that incident"))));
  }

  void history(RoutingContext context) {
    String resident = HttpExchanges.resident(context, config.get()).id();
    int count = HttpExchanges.number(context, "days", 30, 366);
    HttpExchanges.when(
        context,
        care.ask(past -> past.days().counts(resident, count)),
        days -> HttpExchanges.json(context, days.orElseThrow(IncidentRoutes::noDatabase)));
  }

  /** Takes any id, since the resident may already have left the config. */
  void erase(RoutingContext context) {
    String resident = context.pathParam("id");
    HttpExchanges.when(
        context,
        care.erase(resident),
        erased -> {
          if (!erased) {
            throw noDatabase();
          }
          events.forget(resident);
          context.response().setStatusCode(204).end();
        });
  }

  static HttpError noDatabase() {
    return new HttpError(503, "the database cannot be used now; /api/v1/status says why");
  }

  void testChannel(RoutingContext context) {
    String id = context.pathParam("id");
    if (config.get().channels().stream().noneMatch(channel -> channel.id().equals(id))) {
      throw new HttpError(404, "no such channel; /api/v1/status lists them");
    }
    HttpExchanges.when(
        context,
        care.test(id),
        failure -> {
          if (failure.isPresent()) {
            throw new HttpError(502, failure.get());
          }
          HttpExchanges.json(context, Map.of("delivered", true));
        });
  }
}
