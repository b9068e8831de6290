package org.fallgate.gateway.relay;

import io.vertx.core.Vertx;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.relay.wire.Report;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a relay connected to its hub, and sends the backlog. Owned by the event loop. */
final class HubConnection {
  private static final Logger LOG = LoggerFactory.getLogger(HubConnection.class);
  private static final long RETRY_MS = 1_000;

  /** Is told what becomes of the connection. */
  interface Listener {
    void opened();

    void ordered(Orders orders);

    void lost();

    /** The hub is there, and no longer knows this relay. */
    void refused();
  }

  private final Vertx vertx;
  private final HubAddress hub;
  private final WebSocketClient client;
  private final Backlog backlog;
  private final Listener listener;
  private @Nullable WebSocket socket;

  /** Null until this connection's first orders. */
  private @Nullable HubClock clock;

  private long silenceTimer = -1;
  private String state = "";
  private boolean stopped;

  HubConnection(Vertx vertx, HubAddress hub, Backlog backlog, Listener listener) {
    this.vertx = vertx;
    this.hub = hub;
    this.backlog = backlog;
    this.listener = listener;
    client = hub.client(vertx);
  }

  void connect() {
    hub.connect(vertx, client).onComplete(this::opened, this::failed);
  }

  private void failed(Throwable cause) {
    if (HubAddress.refusesTheToken(cause)) {
      listener.refused();
    }
    retry(HubAddress.explain(cause));
  }

  void stop() {
    stopped = true;
  }

  private void retry(String reason) {
    if (!stopped) {
      if (!reason.equals(state)) {
        LOG.warn("No connection to {}: {}", hub.url().origin(), reason);
      }
      state = reason;
      vertx.setTimer(RETRY_MS, id -> connect());
    }
  }

  private void opened(WebSocket open) {
    socket = open;
    open.textMessageHandler(text -> ordered(open, text));
    open.exceptionHandler(cause -> ended(open, "the connection broke"));
    open.closeHandler(
        closed ->
            ended(open, Objects.requireNonNullElse(open.closeReason(), "the connection ended")));
    open.drainHandler(drained -> flush());
    expectOrders(open);
    listener.opened();
  }

  private void expectOrders(WebSocket open) {
    vertx.cancelTimer(silenceTimer);
    silenceTimer = vertx.setTimer(Orders.SILENCE_MS, id -> ended(open, "the hub has gone silent"));
  }

  private void ended(WebSocket open, String reason) {
    if (open == socket) {
      socket = null;
      clock = null;
      open.close();
      listener.lost();
      retry(reason);
    }
  }

  private void ordered(WebSocket open, String text) {
    long nanos = System.nanoTime();
    Orders orders = Json.tryRead(text, Orders.class).orElse(null);
    if (open != socket || orders == null) {
      return;
    }
    expectOrders(open);
    if (clock == null) {
      state = "";
      LOG.info("Connected to {}", hub.url().origin());
      clock = new HubClock(orders.nanos(), nanos);
      backlog.rewindTo(orders.received());
    }
    clock.told(orders.nanos(), nanos);
    backlog.acknowledged(orders);
    listener.ordered(orders);
    flush();
  }

  void send(Report report) {
    if (socket != null && !socket.isClosed()) {
      socket.writeTextMessage(Json.write(report));
    }
  }

  void flush() {
    while (socket != null && clock != null && !socket.isClosed() && !socket.writeQueueFull()) {
      List<byte[]> entries = backlog.next();
      if (entries.isEmpty()) {
        return;
      }
      socket.writeBinaryMessage(Entry.frame(clock.toHubNanos(), entries));
    }
  }
}
