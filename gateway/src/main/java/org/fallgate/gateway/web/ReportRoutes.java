package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.history.DayStrip;
import org.fallgate.gateway.history.Figures;
import org.fallgate.gateway.history.IncidentFacts;
import org.fallgate.gateway.history.Period;
import org.fallgate.gateway.history.ReportCsv;
import org.fallgate.gateway.storage.CoverTable;
import org.fallgate.gateway.storage.DayTable;

/** The report and the alert log. Runs on the event loop; reports are written on a worker. */
record ReportRoutes(Supplier<Config> config, CareService care) {
  private static final int USUAL_DAYS = 30;
  private static final int MAX_DAYS = 3660;
  private static final LocalDate END_OF_TIME = LocalDate.of(9999, 12, 31);

  void alerts(RoutingContext context) {
    Scope scope = AccessControl.scope(context);
    String resident = context.request().getParam("resident", "");
    long beforeMs = IncidentRoutes.before(context);
    int limit = HttpExchanges.number(context, "limit", 100, 500);
    HttpExchanges.when(
        context,
        care.ask(past -> past.alerts().list(scope, resident, beforeMs, limit)),
        alerts -> HttpExchanges.json(context, alerts));
  }

  void figures(RoutingContext context) {
    Config now = config.get();
    Period period = period(context);
    if (!period.from().plusDays(MAX_DAYS).isAfter(period.to())) {
      throw new HttpError(400, "give a period of up to " + MAX_DAYS + " days");
    }
    Period shown = DayStrip.shownOf(period, residentsIn(period, now), Instant.now());
    HttpExchanges.when(
        context,
        care.ask(
            past ->
                past.days().coverage(period).thenCombine(past.cover().spans(shown), Covered::of)),
        covered ->
            withIncidents(
                context,
                period,
                incidents ->
                    send(
                        context,
                        "application/json",
                        () -> {
                          List<DayStrip> strips =
                              DayStrip.of(
                                  shown,
                                  covered.spans,
                                  id -> now.resident(id).isPresent(),
                                  Instant.now());
                          return Json.write(
                              Figures.of(period, incidents, covered.days, now)
                                  .putPOJO("strips", strips));
                        })));
  }

  private record Covered(List<DayTable.Day> days, List<CoverTable.Span> spans) {
    static Covered of(Optional<List<DayTable.Day>> days, Optional<List<CoverTable.Span>> spans) {
      return new Covered(
          days.orElseThrow(IncidentRoutes::noDatabase),
          spans.orElseThrow(IncidentRoutes::noDatabase));
    }
  }

  private static int residentsIn(Period period, Config config) {
    return (int)
        config.residents().stream().filter(it -> period.includes(it.id(), it.name())).count();
  }

  /** With no period, it gives all that is stored. */
  void rows(RoutingContext context) {
    Config now = config.get();
    Period asked = period(context);
    boolean hasStart = given(context, "from") || given(context, "days");
    Period period =
        hasStart
            ? asked
            : new Period(
                asked.scope(),
                asked.resident(),
                asked.name(),
                LocalDate.EPOCH,
                date(context, "to", END_OF_TIME),
                asked.zone());
    withIncidents(
        context,
        period,
        incidents -> {
          context
              .response()
              .putHeader(
                  "Content-Disposition", "attachment; filename=" + fileName(period, hasStart));
          send(context, "text/csv; charset=utf-8", () -> ReportCsv.of(incidents, now));
        });
  }

  private static String fileName(Period period, boolean hasStart) {
    String who =
        period.resident().isEmpty() ? "" : "-" + period.resident().replaceAll("[^\\w-]", "_");
    return "report" + who + (hasStart ? "-" + period.from() + "-to-" + period.to() : "") + ".csv";
  }

  /** Those in the config, and then those who are known only by what is stored. */
  void residents(RoutingContext context) {
    record Listed(String id, String name, boolean former) {}
    HttpExchanges.when(
        context,
        care.ask(past -> past.table().residents()),
        stored -> {
          Config now = config.get();
          Stream<Listed> former =
              stored.entrySet().stream()
                  .filter(it -> now.resident(it.getKey()).isEmpty())
                  .map(it -> new Listed(it.getKey(), it.getValue(), true));
          HttpExchanges.json(
              context,
              Stream.concat(
                      now.residents().stream().map(it -> new Listed(it.id(), it.name(), false)),
                      former)
                  .filter(it -> AccessControl.scope(context).includes(it.id))
                  .toList());
        });
  }

  private void withIncidents(
      RoutingContext context, Period period, Consumer<List<IncidentFacts>> then) {
    String resident = period.resident();
    CompletableFuture<Boolean> known =
        resident.isEmpty() || config.get().resident(resident).isPresent()
            ? CompletableFuture.completedFuture(true)
            : care.ask(past -> past.table().residents())
                .thenApply(stored -> stored.containsKey(resident));
    HttpExchanges.when(
        context,
        care.ask(past -> past.archive().incidents(period))
            .thenApply(read -> read.orElseThrow(IncidentRoutes::noDatabase))
            .thenCombine(
                known,
                (incidents, exists) ->
                    Optional.of(incidents).filter(it -> exists || !it.isEmpty())),
        found ->
            then.accept(
                found.orElseThrow(
                    () -> new HttpError(404, "no such resident; /api/v1/residents lists them"))));
  }

  private static void send(RoutingContext context, String type, Callable<String> body) {
    HttpExchanges.when(
        context,
        context.vertx().executeBlocking(body, false),
        text -> HttpExchanges.text(context, type, text));
  }

  private Period period(RoutingContext context) {
    if (given(context, "from") && given(context, "days")) {
      throw new HttpError(400, "give 'from' or 'days', not both");
    }
    ZoneId zone = config.get().hub().zone();
    LocalDate to = date(context, "to", LocalDate.now(zone));
    int days = HttpExchanges.number(context, "days", USUAL_DAYS, MAX_DAYS);
    LocalDate from = date(context, "from", to.minusDays(days - 1L));
    if (from.isAfter(to)) {
      throw new HttpError(400, "the period ends before it starts; give 'from' no later than 'to'");
    }
    String resident = context.request().getParam("resident", "");
    String occupant = config.get().resident(resident).map(Config.Resident::name).orElse("");
    return new Period(
        AccessControl.scope(context),
        resident,
        context.request().getParam("name", occupant),
        from,
        to,
        zone);
  }

  private static boolean given(RoutingContext context, String name) {
    return !context.request().getParam(name, "").isEmpty();
  }

  private static LocalDate date(RoutingContext context, String name, LocalDate fallback) {
    if (!given(context, name)) {
      return fallback;
    }
    HttpError refusal = new HttpError(400, "give '" + name + "' as a date, like 2025-01-31");
    String text = context.request().getParam(name);
    if (!text.matches("\\d{4}-\\d\\d-\\d\\d")) {
      throw refusal;
    }
    try {
      return LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      throw refusal;
    }
  }
}
