package org.fallgate.gateway.web;

import io.vertx.core.Vertx;
import io.vertx.core.http.ServerWebSocket;
import java.time.Duration;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.live.SampleTap;
import org.fallgate.gateway.sensor.network.RecorderMessage;

/**
 * Sends a tap's samples down one WebSocket, as fast as its reader takes them. It polls, so that
 * detection has nobody to wake, and has one message under way at a time. Owned by the event loop.
 */
final class RecorderSocket {
  private static final long POLL_MS = 50;
  private static final Duration HEARTBEAT = Duration.ofSeconds(1);

  /** How long the end waits for detection to work off the samples that arrived before it. */
  private static final Duration BACKLOG = Duration.ofSeconds(3);

  /** At 25 characters a number, these fit the 64 KiB frame that most clients take. */
  private static final int SAMPLES_PER_MESSAGE = 350;

  private final Vertx vertx;
  private final ServerWebSocket socket;
  private final SampleTap tap;
  private final long timer;
  private long endNanos;
  private long heartbeatNanos = System.nanoTime();
  private boolean stopped;
  private boolean sending;
  private boolean closed;

  private RecorderSocket(Vertx vertx, ServerWebSocket socket, SampleTap tap, Duration length) {
    this.vertx = vertx;
    this.socket = socket;
    this.tap = tap;
    endNanos = System.nanoTime() + length.toNanos();
    timer = vertx.setPeriodic(POLL_MS, id -> poll());
  }

  /** Closes the tap when the time is up, the reader says so, or the socket closes. */
  static RecorderSocket serve(Vertx vertx, ServerWebSocket socket, SampleTap tap, Duration length) {
    RecorderSocket recorder = new RecorderSocket(vertx, socket, tap, length);
    socket.textMessageHandler(any -> recorder.endNow());
    socket.exceptionHandler(cause -> recorder.close());
    recorder.poll();
    return recorder;
  }

  boolean isClosed() {
    return closed;
  }

  private void endNow() {
    long now = System.nanoTime();
    endNanos = endNanos - now > 0 ? now : endNanos;
  }

  private void poll() {
    if (closed || socket.isClosed()) {
      close();
      return;
    }
    if (tap.wearerRemoved()) {
      endNow();
    }
    long now = System.nanoTime();
    if (!stopped && now - endNanos >= (tap.caughtUp() ? 0 : BACKLOG.toNanos())) {
      stopped = true;
      tap.stop();
    }
    if (!sending && (stopped || !tap.isEmpty() || now - heartbeatNanos >= 0)) {
      heartbeatNanos = now + HEARTBEAT.toNanos();
      send();
    }
  }

  private void send() {
    SampleTap.Batch batch = tap.take(SAMPLES_PER_MESSAGE);
    boolean last = stopped && tap.isEmpty();
    RecorderMessage.End end =
        tap.wearerRemoved() ? RecorderMessage.End.REMOVED : RecorderMessage.End.DONE;
    sending = true;
    // Formatting an upload's numbers would hold up other wearers' packets on the event loop.
    vertx
        .executeBlocking(() -> Json.write(RecorderMessage.of(batch, last ? end : null)), false)
        .compose(socket::writeTextMessage)
        .onComplete(
            written -> {
              sending = false;
              if (last || written.failed()) {
                close();
              } else {
                poll();
              }
            });
  }

  private void close() {
    closed = true;
    vertx.cancelTimer(timer);
    tap.close();
    if (!socket.isClosed()) {
      socket.close();
    }
  }
}
