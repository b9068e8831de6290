package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.care.IncidentView;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.situation.ResidentFacts;

/** The links in a notification. Runs on the event loop. */
record AckLinkRoutes(
    AckLinks links, CareService care, Function<String, ResidentFacts> facts, LinkPage page) {

  /** Links get passed on, so one does not follow a resident for ever. */
  private static final Duration FOLLOWS_FOR = Duration.ofDays(7);

  /** Only asks, because chat apps and mail filters fetch every link that they see. */
  void show(RoutingContext context) {
    withIncident(context, incident -> show(context, incident));
  }

  private void show(RoutingContext context, IncidentDocument incident) {
    ResidentFacts resident = factsOf(incident);
    page.send(
        context,
        follows(incident, resident)
            ? LinkView.of(resident, Objects.requireNonNullElse(incident.location(), ""))
            : LinkView.TOO_OLD);
  }

  void acknowledge(RoutingContext context) {
    withIncident(context, incident -> answer(context, incident, false));
  }

  void arrived(RoutingContext context) {
    withIncident(context, incident -> answer(context, incident, true));
  }

  private void answer(RoutingContext context, IncidentDocument incident, boolean here) {
    String shown =
        follows(incident, factsOf(incident)) ? context.request().getParam("shown") : null;
    HttpExchanges.when(
        context,
        care.answerByLink(incident.id(), here, shown),
        answered -> LinkPage.afterAnswer(context, () -> show(context, incident)));
  }

  void cutShort(RoutingContext context) {
    page.refuse(context, new HttpError(404, "this link is cut short"));
  }

  private ResidentFacts factsOf(IncidentDocument incident) {
    return facts.apply(incident.resident());
  }

  /** Whether the link still speaks for the resident: the id may be someone else's by now. */
  private static boolean follows(IncidentDocument incident, ResidentFacts resident) {

    boolean samePerson =
        resident.wearer() == null || resident.name().equals(incident.residentName());
    return incident.state() != IncidentState.RESOLVED
        || (samePerson && incident.time().plus(FOLLOWS_FOR).isAfter(resident.now().toInstant()));
  }

  private void withIncident(RoutingContext context, Consumer<IncidentDocument> then) {
    String id = context.pathParam("id");
    if (id.equals(AckLinks.TEST)) {
      page.send(context, LinkView.TEST);
    } else if (!links.opens(id, context.pathParam("key"))) {
      page.refuse(context, new HttpError(401, "this link is not valid for that incident"));
    } else {
      HttpExchanges.when(
          context,
          care.find(id),
          found ->
              found
                  .map(IncidentView::stored)
                  .ifPresentOrElse(
                      then, () -> page.refuse(context, new HttpError(404, "no such incident"))));
    }
  }
}
