package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import org.fallgate.gateway.incident.AckLinks;
import org.fallgate.gateway.incident.Incidents;

/**
 * The link in a notification. It shows nothing about the resident, since links get passed on. Runs
 * on the event loop.
 */
record AckLinkRoutes(AckLinks links, Incidents incidents) {
  private static final String PAGE =
      """
      <!doctype html><html lang="en"><meta charset="utf-8"><title>Fallgate</title>
      <meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
      <h1>%s</h1>%s</html>
      """;

  /** Only asks, because chat apps and mail filters fetch every link that they see. */
  void show(RoutingContext context) {
    incident(context);
    page(
        context, "A fall was reported", "<form method=\"post\"><button>I'm coming</button></form>");
  }

  void acknowledge(RoutingContext context) {
    HttpExchanges.when(
        context,
        incidents.acknowledge(incident(context), "link"),
        incident -> {
          IncidentRoutes.existing(incident);
          page(context, "Thank you", "<p>Nobody else will be called for this fall.</p>");
        });
  }

  private String incident(RoutingContext context) {
    String id = context.pathParam("id");
    if (!links.opens(id, context.pathParam("key"))) {
      throw new HttpError(401, "this link is not valid for that incident");
    }
    return id;
  }

  private static void page(RoutingContext context, String heading, String content) {
    HttpExchanges.text(context, "text/html; charset=utf-8", PAGE.formatted(heading, content));
  }
}
