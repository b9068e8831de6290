package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.incident.AckLinks;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Incidents;

/**
 * The links in a notification. They show nothing about the resident, since links get passed on.
 * Runs on the event loop.
 */
record AckLinkRoutes(AckLinks links, Incidents incidents) {
  private static final Actor LINK = Actor.unnamed("link");
  private static final String PAGE =
      """
      <!doctype html><html lang="en"><meta charset="utf-8"><title>Fallgate</title>
      <meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
      <h1>%s</h1>%s</html>
      """;

  /** Only asks, because chat apps and mail filters fetch every link that they see. */
  void show(RoutingContext context) {
    incident(context);
    page(context, "Someone needs help", button("", "I'm coming"));
  }

  void showArrival(RoutingContext context) {
    incident(context);
    page(context, "Are you with them?", button("", "I'm here"));
  }

  void acknowledge(RoutingContext context) {
    thank(context, incidents.acknowledgeAs(incident(context), LINK));
  }

  void arrived(RoutingContext context) {
    thank(context, incidents.arrived(incident(context), LINK));
  }

  private static void thank(
      RoutingContext context, CompletableFuture<Optional<ObjectNode>> answered) {
    HttpExchanges.when(
        context,
        answered,
        found -> page(context, "Thank you", nextStep(context, IncidentRoutes.existing(found))));
  }

  private static String nextStep(RoutingContext context, ObjectNode incident) {
    if (incident.has("arrived_at")) {
      return "<p>Someone is with them, so nobody else will be called.</p>";
    }
    if (incident.has("resolved_at")) {
      return "<p>This has been closed.</p>";
    }
    String promise =
        incident.has("arrival_due")
            ? "<p>Press this when you are with them, or people will be called again.</p>"
            : "<p>Nobody else will be called. Press this when you are with them.</p>";
    // Relative, so that it works behind a proxy. The key has been checked, so it is plain text.
    return promise + button(" action=\"" + context.pathParam("key") + "/arrived\"", "I'm here");
  }

  private static String button(String action, String label) {
    return "<form method=\"post\"" + action + "><button>" + label + "</button></form>";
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
