package org.fallgate.gateway.web;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpConnection;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Keeps room for the connections that matter. One that has shown no token lives a few seconds, and
 * when the hub is full a newcomer takes the place of the least deserving. Owned by the event loop.
 */
final class Connections {
  static final int MAX = 1024;
  private static final long ANONYMOUS_MS = 10_000;

  /** For an answer that is on its way, such as to an acknowledge link. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Vertx vertx;
  private final BooleanSupplier tokensInUse;

  /** Oldest first, each with the timer that ends it. */
  private final Map<HttpConnection, Long> anonymous = new LinkedHashMap<>();

  /** Least recently used first. */
  private final Set<HttpConnection> admitted = new LinkedHashSet<>();

  Connections(Vertx vertx, BooleanSupplier tokensInUse) {
    this.vertx = vertx;
    this.tokensInUse = tokensInUse;
  }

  void opened(HttpConnection connection) {
    if (anonymous.size() + admitted.size() >= MAX) {
      HttpConnection oldest =
          (anonymous.isEmpty() ? admitted : anonymous.keySet()).iterator().next();
      release(oldest);
      oldest.close();
    }
    connection.closeHandler(closed -> release(connection));
    anonymous.put(
        connection,
        tokensInUse.getAsBoolean()
            ? vertx.setTimer(ANONYMOUS_MS, id -> connection.shutdown(GRACE))
            : -1);
  }

  /** A request on it has been let through. */
  void admit(HttpConnection connection) {
    if (release(connection)) {
      admitted.add(connection);
    }
  }

  /**
   * Stops counting one that has closed, or has become a WebSocket or an event stream, which have
   * limits of their own. False if it was not counted.
   */
  boolean release(HttpConnection connection) {
    Long timer = anonymous.remove(connection);
    if (timer != null) {
      vertx.cancelTimer(timer);
    }
    return admitted.remove(connection) || timer != null;
  }
}
