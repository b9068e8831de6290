package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Archive;
import org.fallgate.gateway.incident.IncidentFacts;
import org.fallgate.gateway.report.Figures;
import org.fallgate.gateway.report.ReportCsv;

/** The report and the alert log. Runs on the event loop; reports are written on a worker. */
record ReportRoutes(Supplier<Config> config, Archive archive) {
  private static final int USUAL_DAYS = 30;
  private static final int MAX_DAYS = 3660;
  private static final LocalDate END_OF_TIME = LocalDate.of(9999, 12, 31);

  void alerts(RoutingContext context) {
    HttpExchanges.when(
        context,
        archive.alerts(
            AccessControl.scope(context),
            context.request().getParam("resident", ""),
            IncidentRoutes.before(context),
            HttpExchanges.number(context, "limit", 100, 500)),
        alerts -> HttpExchanges.json(context, alerts));
  }

  void figures(RoutingContext context) {
    Config now = config.get();
    Archive.Period period = period(context);
    if (!period.from().plusDays(MAX_DAYS).isAfter(period.to())) {
      throw new HttpError(400, "give a period of up to " + MAX_DAYS + " days");
    }
    HttpExchanges.when(
        context,
        archive.coverage(period),
        read -> {
          List<Archive.Coverage> coverage = read.orElseThrow(IncidentRoutes::noDatabase);
          withIncidents(
              context,
              period,
              incidents ->
                  send(
                      context,
                      "application/json",
                      () -> Json.write(Figures.of(period, incidents, coverage, now))));
        });
  }

  /** With no period, it gives all that is stored. */
  void rows(RoutingContext context) {
    Config now = config.get();
    Archive.Period asked = period(context);
    boolean hasStart = given(context, "from") || given(context, "days");
    Archive.Period period =
        hasStart
            ? asked
            : new Archive.Period(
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

  private static String fileName(Archive.Period period, boolean hasStart) {
    String who =
        period.resident().isEmpty() ? "" : "-" + period.resident().replaceAll("[^\\w-]", "_");
    return "report" + who + (hasStart ? "-" + period.from() + "-to-" + period.to() : "") + ".csv";
  }

  /** Those in the config, and then those who are known only by what is stored. */
  void residents(RoutingContext context) {
    record Listed(String id, String name, boolean former) {}
    HttpExchanges.when(
        context,
        archive.storedResidents(),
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
      RoutingContext context, Archive.Period period, Consumer<List<IncidentFacts>> then) {
    String resident = period.resident();
    CompletableFuture<Boolean> known =
        resident.isEmpty() || config.get().resident(resident).isPresent()
            ? CompletableFuture.completedFuture(true)
            : archive.storedResidents().thenApply(stored -> stored.containsKey(resident));
    HttpExchanges.when(
        context,
        archive
            .incidents(period)
            .exceptionally(ReportRoutes::refuseIfTooMuch)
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

  private static <T> T refuseIfTooMuch(Throwable failure) {
    throw failure.getCause() instanceof Archive.TooMuchException it
        ? new HttpError(400, String.valueOf(it.getMessage()))
        : new CompletionException(failure);
  }

  private static void send(RoutingContext context, String type, Callable<String> body) {
    HttpExchanges.when(
        context,
        context.vertx().executeBlocking(body, false),
        text -> HttpExchanges.text(context, type, text));
  }

  private Archive.Period period(RoutingContext context) {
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
    return new Archive.Period(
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
