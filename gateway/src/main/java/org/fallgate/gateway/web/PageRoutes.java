package org.fallgate.gateway.web;

import io.vertx.core.Future;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The page's files. They say nothing of any resident, so they need no token. Owned by the event
 * loop; the files are read once, on a worker.
 */
final class PageRoutes {
  /** Only the hub's own files run, and no string can be turned into markup. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; script-src-elem 'self' '%s'; style-src 'self';"
          + " img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none';"
          + " frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types worker";

  /**
   * Ten years, so that a resident's screen loads while the hub is away. The page itself notices a
   * new version, whose files have other addresses.
   */
  private static final String KEEP = "private, max-age=315360000";

  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private @Nullable Future<PageFiles> files;

  void addTo(Router router) {
    router.get("/").handler(context -> withFiles(context, PageRoutes::index));
    for (String path :
        List.of("/page/:file", "/page/:folder/:file", "/page/:version/:folder/:file")) {
      router.get(path).handler(context -> withFiles(context, PageRoutes::file));
    }
  }

  private void withFiles(RoutingContext context, BiConsumer<RoutingContext, PageFiles> answer) {
    if (files == null || files.failed()) {
      files = context.vertx().executeBlocking(PageFiles::read, false);
    }
    HttpExchanges.when(context, files, page -> answer.accept(context, page));
  }

  private static void index(RoutingContext context, PageFiles page) {
    context
        .response()
        .putHeader("Content-Security-Policy", POLICY.formatted(page.inlineScriptHash()))
        .putHeader("Cache-Control", KEEP);
    HttpExchanges.text(context, "text/html; charset=utf-8", page.index());
  }

  /** A page of another version gets nothing, so that old and new scripts never run together. */
  private static void file(RoutingContext context, PageFiles page) {
    String folder = context.pathParam("folder");
    String name = (folder == null ? "" : folder + "/") + context.pathParam("file");
    String version = context.pathParam("version");
    String text = page.texts().get(name);
    if (text == null || (version != null && !version.equals(page.version()))) {
      throw new HttpError(404, "no such file; the page is at /");
    }
    if (version != null) {
      context.response().putHeader("Cache-Control", KEEP + ", immutable");
    }
    if (name.equals("worker.js")) {
      context
          .response()
          .putHeader("Service-Worker-Allowed", "../")
          .putHeader("Content-Security-Policy", "default-src 'none'; connect-src 'self'");
    }
    String type = TYPES.getOrDefault(name.substring(name.indexOf('.') + 1), "text/plain");
    HttpExchanges.text(context, type + "; charset=utf-8", text);
  }
}
