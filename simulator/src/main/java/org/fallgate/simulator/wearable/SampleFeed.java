package org.fallgate.simulator.wearable;

import java.io.IOException;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.sensor.network.RecorderMessage;
import org.jspecify.annotations.Nullable;

/** One sensor's samples, as a gateway's detection accepts them. Owned by one thread. */
public final class SampleFeed implements AutoCloseable {
  private static final int TOKEN_WITHDRAWN = 1008;

  /** A message, or with {@code lost} the reason why no more will come. */
  private record Received(String text, boolean lost) {}

  /** Reading stops when this is full, and the gateway then counts what it cannot keep. */
  private final BlockingQueue<Received> received = new ArrayBlockingQueue<>(16);

  private final WebSocket socket;

  /** Returns once connected. The gateway ends the stream after {@code seconds}. */
  public SampleFeed(GatewayClient gateway, SensorId sensor, long seconds)
      throws IOException, InterruptedException {
    socket = gateway.openSocket(sensor, "record?seconds=" + seconds, new Listener());
  }

  /**
   * Empty if no message comes in that time.
   *
   * @throws IOException once the connection has ended, and every message has been handed over
   */
  public Optional<RecorderMessage> next(Duration wait) throws IOException, InterruptedException {
    Received next = received.poll(wait.toNanos(), TimeUnit.NANOSECONDS);
    if (next != null && next.lost) {
      throw new IOException(next.text);
    }
    return Optional.ofNullable(next).map(it -> Json.read(it.text, RecorderMessage.class));
  }

  /** Asks the gateway to send what it still has, and then its last message. */
  public void requestEnd() {
    // If this fails the connection has gone, which the listener reports.
    socket.sendText("stop", true);
  }

  @Override
  public void close() {
    socket.abort();
    received.clear();
  }

  /** Runs on the HTTP client's threads, one call at a time. */
  private final class Listener implements WebSocket.Listener {
    private final StringBuilder text = new StringBuilder();

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        put(new Received(text.toString(), false));
        text.setLength(0);
      }
      from.request(1);
      return null;
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
      lost(status == TOKEN_WITHDRAWN);
      return CompletableFuture.completedFuture(status);
    }

    @Override
    public void onError(WebSocket from, Throwable cause) {
      lost(false);
    }

    private void lost(boolean tokenWithdrawn) {
      String why =
          tokenWithdrawn
              ? "the gateway's admin token was changed; record again with the new one"
              : "the gateway stopped, restarted or hung up; record again once it is running";
      put(new Received(why, true));
    }

    private void put(Received next) {
      try {
        received.put(next);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
