package org.fallgate.gateway.web;

import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The page's files, from the class path. They say nothing of any resident, so they need no token.
 * Runs on the event loop; each file is read once, on a worker.
 */
final class PageRoutes {
  /** Only the hub's own files run, and no string can be turned into markup. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  /** The version is the one in pom.xml. */
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private static final Map<String, String> LIBRARY =
      Map.of("uplot.js", UPLOT + "uPlot.esm.js", "uplot.css", UPLOT + "uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");
  private static final Pattern NAME = Pattern.compile("[a-z-]+\\.(js|css|svg)");

  private final Map<String, String> texts = new ConcurrentHashMap<>();

  void index(RoutingContext context) {
    context.response().putHeader("Content-Security-Policy", POLICY);
    send(context, "page/index.html", "text/html");
  }

  void file(RoutingContext context) {
    Matcher name = NAME.matcher(context.pathParam("file"));
    if (!name.matches()) {
      throw missing();
    }
    String resource = LIBRARY.getOrDefault(name.group(), "page/" + name.group());
    send(context, resource, TYPES.getOrDefault(name.group(1), "text/plain"));
  }

  private void send(RoutingContext context, String resource, String type) {
    String known = texts.get(resource);
    Future<String> text =
        known == null
            ? context.vertx().executeBlocking(() -> read(resource), false)
            : Future.succeededFuture(known);
    HttpExchanges.when(
        context, text, body -> HttpExchanges.text(context, type + "; charset=utf-8", body));
  }

  private String read(String resource) throws IOException {
    try (InputStream in = PageRoutes.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw missing();
      }
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      texts.put(resource, text);
      return text;
    }
  }

  private static HttpError missing() {
    return new HttpError(404, "no such file; the page is at /");
  }
}
