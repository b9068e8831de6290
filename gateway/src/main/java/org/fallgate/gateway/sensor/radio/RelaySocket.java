package org.fallgate.gateway.sensor.radio;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.relay.wire.Report;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection of a relay. It gets only its share of the event loop, which owns it, and is closed
 * at the first thing that no relay would send.
 */
final class RelaySocket {
  private static final Logger LOG = LoggerFactory.getLogger(RelaySocket.class);
  private static final short POLICY_VIOLATION = 1008;

  /** For each tick. It lets a full backlog through in ten seconds. */
  private static final int ALLOWANCE_BYTES = 256 << 10;

  private static final int LEAST_FRAME_BYTES = 512;
  private static final int LEAST_REPORT_BYTES = 8 << 10;
  private static final String GARBAGE =
      "the hub cannot read this; give it and the relay the same release";

  private final ServerWebSocket socket;
  private final RelayLink link;
  private final Runnable onReport;
  private final Deque<Entry> waiting = new ArrayDeque<>();
  private long heardMs = Radios.nowMs();
  private int allowance = ALLOWANCE_BYTES;
  private boolean closed;

  RelaySocket(ServerWebSocket socket, RelayLink link, Runnable onReport) {
    this.socket = socket;
    this.link = link;
    this.onReport = onReport;
    socket.textMessageHandler(this::report);
    socket.binaryMessageHandler(this::entries);
    socket.exceptionHandler(
        cause -> close(cause instanceof IOException ? "the connection broke" : GARBAGE));
    socket.closeHandler(ended -> close("the connection ended"));
  }

  private void report(String text) {
    if (!closed) {
      Json.tryRead(text, Report.class)
          .ifPresentOrElse(it -> link.reported(this, it), () -> close(GARBAGE));
      onReport.run();
      spend(Math.max(LEAST_REPORT_BYTES, text.length()));
    }
  }

  private void entries(Buffer frame) {
    if (!closed) {
      Entry.ofFrame(frame.getBytes()).ifPresentOrElse(waiting::addAll, () -> close(GARBAGE));
      spend(Math.max(LEAST_FRAME_BYTES, frame.length()));
    }
  }

  /** While reading is paused, TCP holds the rest back and the relay keeps it. */
  private void spend(int bytes) {
    heardMs = Radios.nowMs();
    allowance -= bytes;
    while (!waiting.isEmpty() && link.take(this, waiting.element())) {
      waiting.remove();
    }
    if (busy() && !closed) {
      socket.pause();
    }
  }

  private boolean busy() {
    return allowance <= 0 || !waiting.isEmpty();
  }

  /** False once it has closed. */
  boolean tick() {
    boolean paused = busy();
    allowance = Math.min(ALLOWANCE_BYTES, allowance + ALLOWANCE_BYTES);
    if (paused && !closed) {
      spend(0);
      if (!busy()) {
        socket.resume();
      }
    } else if (silentMs() > Orders.SILENCE_MS) {
      close("it has gone silent");
    }
    return !closed;
  }

  boolean isOf(RelayLink relay) {
    return link == relay;
  }

  long silentMs() {
    return Radios.nowMs() - heardMs;
  }

  void send(Orders orders) {
    if (!socket.isClosed() && !socket.writeQueueFull()) {
      socket.writeTextMessage(Json.write(orders));
    }
  }

  void close(String reason) {
    if (!closed) {
      closed = true;
      LOG.debug("Relay {}: {}", link.config().id(), reason);
      waiting.clear();
      link.closed(this);
      socket.shutdown(1, TimeUnit.SECONDS, POLICY_VIOLATION, reason);
    }
  }
}
