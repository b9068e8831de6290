package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.util.function.Function;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.situation.ResidentFacts;

/** The links in a message about a resident whom no sensor watches. Runs on the event loop. */
record UnwatchedLinkRoutes(
    AckLinks links, CareService care, Function<String, ResidentFacts> facts, LinkPage page) {

  /** Only asks, because chat apps and mail filters fetch every link that they see. */
  void show(RoutingContext context) {
    if (valid(context)) {
      String alert = context.pathParam("id");
      LinkView view =
          care.overview().care().entrySet().stream()
              .filter(
                  it ->
                      it.getValue().unwatched() != null
                          && alert.equals(it.getValue().unwatched().alert()))
              .findFirst()
              .map(it -> LinkView.ofUnwatched(facts.apply(it.getKey())))
              .orElse(LinkView.ANSWERED);
      page.send(context, view);
    }
  }

  void check(RoutingContext context) {
    answer(context, false);
  }

  void out(RoutingContext context) {
    answer(context, true);
  }

  private void answer(RoutingContext context, boolean out) {
    if (valid(context)) {
      HttpExchanges.when(
          context,
          care.answerUnwatched(context.pathParam("id"), out),
          answered -> LinkPage.afterAnswer(context, () -> show(context)));
    }
  }

  private boolean valid(RoutingContext context) {
    boolean valid = links.opens(context.pathParam("id"), context.pathParam("key"));
    if (!valid) {
      page.refuse(context, new HttpError(401, "this link is not valid for that alert"));
    }
    return valid;
  }
}
