package org.fallgate.simulator.wearable;

import java.io.IOException;
import java.net.http.WebSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/** Sends packets as text frames, and connects again after a failure. */
final class WebSocketLink implements Link, WebSocket.Listener {
  private final GatewayClient gateway;
  private final SensorId sensor;
  private final AtomicReference<@Nullable String> refusal = new AtomicReference<>();
  private volatile @Nullable WebSocket socket;

  WebSocketLink(GatewayClient gateway, SensorId sensor) {
    this.gateway = gateway;
    this.sensor = sensor;
  }

  @Override
  public void connect() throws IOException, InterruptedException {
    open();
  }

  @Override
  public void send(List<Sample> samples) throws IOException, InterruptedException {
    WebSocket open = open();
    try {
      BlockingCalls.on(open.sendText(Link.message(samples).toString(), true));
    } catch (IOException e) {
      open.abort();
      throw gateway.unreachable(e);
    }
    String refused = refusal.getAndSet(null);
    if (refused != null) {
      throw new IOException("the gateway refused a message: " + refused);
    }
  }

  /** The gateway only speaks to refuse a message. */
  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    refusal.set(text.toString());
    from.request(1);
    return CompletableFuture.completedFuture(text);
  }

  private WebSocket open() throws IOException, InterruptedException {
    WebSocket open = socket;
    if (open == null || open.isOutputClosed() || open.isInputClosed()) {
      open = gateway.openSocket(sensor, "stream", this);
      socket = open;
    }
    return open;
  }

  @Override
  public void close() {
    WebSocket open = socket;
    if (open != null) {
      open.sendClose(WebSocket.NORMAL_CLOSURE, "");
    }
  }
}
