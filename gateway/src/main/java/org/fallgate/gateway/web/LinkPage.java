package org.fallgate.gateway.web;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import io.vertx.ext.web.RoutingContext;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Resources;

/**
 * Writes a {@link LinkView} as a page. Addresses are relative, so that they work behind a proxy.
 */
final class LinkPage {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self'; img-src 'self';"
          + " form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

  private final Template template =
      Mustache.compiler()
          .defaultValue("")
          .emptyStringIsFalse(true)
          .compile(Resources.text(LinkPage.class, "link.html").orElseThrow());

  private static boolean fromBrowser(RoutingContext context) {
    return String.valueOf(context.request().getHeader("Accept")).contains("text/html");
  }

  /** A browser is sent back to the link, or reloading the page would answer again. */
  static void afterAnswer(RoutingContext context, Runnable show) {
    if (fromBrowser(context)) {
      context.response().setStatusCode(303).putHeader("Location", link(context)).end();
    } else {
      show.run();
    }
  }

  /** A browser is given a page, and a program the usual error. */
  void refuse(RoutingContext context, HttpError error) {
    if (!fromBrowser(context)) {
      throw error;
    }
    context.response().setStatusCode(error.status());
    send(context, LinkView.BROKEN);
  }

  void send(RoutingContext context, LinkView view) {
    boolean forArrival = context.normalizedPath().matches(".*/arrived/?");
    Map<String, Object> fields =
        Map.of(
            "root", root(context),
            "link", link(context),
            "tone", Json.word(view.tone()),
            "name", view.name(),
            "headline", view.headline(),
            "lines", view.lines(),
            "buttons",
                view.buttons().stream()
                    .filter(it -> !(forArrival && it.kind().equals("coming")))
                    .map(
                        it -> Map.of("kind", it.kind(), "label", it.label(), "action", it.action()))
                    .toList());
    context.response().putHeader("Content-Security-Policy", POLICY);
    HttpExchanges.text(context, "text/html; charset=utf-8", template.execute(fields));
  }

  /** The link itself, without {@code /arrived} or {@code /out}; empty if it is cut short. */
  private static String link(RoutingContext context) {
    String key = context.pathParam("key");
    String kind = context.normalizedPath().split("/", -1)[1];
    return key == null ? "" : root(context) + kind + "/" + context.pathParam("id") + "/" + key;
  }

  private static String root(RoutingContext context) {
    return "../".repeat(context.normalizedPath().split("/", -1).length - 2);
  }
}
