package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.AckLinks;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Incidents;

/** The links in a notification. Runs on the event loop. */
record AckLinkRoutes(Supplier<Config> config, AckLinks links, Incidents incidents, LinkPage page) {
  private static final Actor LINK = Actor.unnamed("link");

  /** Only asks, because chat apps and mail filters fetch every link that they see. */
  void show(RoutingContext context) {
    answer(context, incidents::find);
  }

  void acknowledge(RoutingContext context) {
    answer(context, id -> incidents.acknowledgeAs(id, LINK));
  }

  void arrived(RoutingContext context) {
    answer(context, id -> incidents.arrived(id, LINK));
  }

  private void answer(
      RoutingContext context, Function<String, CompletableFuture<Optional<ObjectNode>>> action) {
    String id = context.pathParam("id");
    if (id.equals(AckLinks.TEST)) { page.showTest(context); return; } if (!links.opens(id, context.pathParam("key"))) {
      page.refuse(context, new HttpError(401, "this link is not valid for that incident"));
      return;
    }
    HttpExchanges.when(
        context,
        action.apply(id),
        found ->
            found.ifPresentOrElse(
                incident -> page.show(context, incident, config.get().hub().zone()),
                () -> page.refuse(context, new HttpError(404, "no such incident"))));
  }
}
