package org.fallgate.gateway.web;

import io.vertx.core.Future;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.Consumer;
import org.fallgate.gateway.sensor.radio.Radios;
import org.fallgate.gateway.sensor.radio.Relays;

/** Relays' connections, and what the installer asks about the radios. Runs on the event loop. */
record RadioRoutes(Radios radios, Relays relays) {

  /** Its token is what names a relay, so it needs one even on a hub that asks nobody else. */
  void relay(RoutingContext context) {
    Consumer<ServerWebSocket> acceptor =
        AccessControl.bearer(context.request())
            .flatMap(relays::acceptor)
            .orElseThrow(
                () -> new HttpError(403, "this is no relay's token; give one from 'relays'"));
    HttpExchanges.webSocket(context).onSuccess(acceptor::accept);
  }

  void coverage(RoutingContext context) {
    HttpExchanges.json(context, radios.coverage());
  }

  void scan(RoutingContext context) {
    String seconds = context.request().getParam("seconds", "8");
    if (!seconds.matches("[1-9]\\d?") || Integer.parseInt(seconds) > Relays.LONGEST_SCAN_S) {
      throw new HttpError(400, "seconds must be from 1 to " + Relays.LONGEST_SCAN_S);
    }
    Future<List<Relays.Scanned>> answers =
        relays.statuses().isEmpty()
            ? Future.succeededFuture(List.of())
            : relays.scan(Integer.parseInt(seconds));
    HttpExchanges.when(context, answers, it -> HttpExchanges.json(context, it));
  }
}
