package org.fallgate.gateway.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.WebSocketFrame;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.sensor.network.Intake;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleSocketTest {
  private final Vertx vertx = EventLoop.create();
  private final WebSocketClient client = vertx.createWebSocketClient();
  private final List<Integer> times = new CopyOnWriteArrayList<>();
  private final AtomicInteger offers = new AtomicInteger();
  private final AtomicInteger refused = new AtomicInteger();
  private volatile boolean full;

  private final class Sink implements SampleSink {
    @Override
    public boolean offer(Packet packet) {
      offers.incrementAndGet();
      return !full && times.add((int) packet.samples().get(0).t());
    }

    @Override
    public void battery(int percent) {}

    @Override
    public void badFrames(int count) {
      refused.addAndGet(count);
    }

    @Override
    public void link(String state) {}
  }

  @AfterEach
  void stop() {
    vertx.close().await();
  }

  private WebSocket connect() {
    int port =
        vertx
            .createHttpServer()
            .webSocketHandler(
                socket ->
                    SampleSocket.read(socket, new Intake(vertx, new Sink(), new SampleBudget())))
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
    return client.connect(port, "127.0.0.1", "/").await();
  }

  private static String message(int t) {
    return "{\"samples\":[[" + t + ",0,-1,0]]}";
  }

  private void assertTaken(List<Integer> sent) {
    assertThat(Hub.eventually(() -> times, all -> all.contains(sent.get(sent.size() - 1))))
        .isEqualTo(sent);
    assertThat(refused).hasValue(0);
  }

  @Test
  void nothingIsLostWhileDetectionIsBehindEvenIfTheSenderThenHangsUp() {
    full = true;
    WebSocket socket = connect();
    List<Integer> sent = IntStream.range(0, 2000).boxed().toList();

    sent.forEach(t -> socket.writeTextMessage(message(t)));
    socket.close();
    Hub.patiently().until(() -> offers.get() > 100);
    assertThat(times).isEmpty();
    full = false;

    assertTaken(sent);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMessageIsWholeHoweverItIsCutEvenWithEmptyFragments(boolean text) {
    WebSocket socket = connect();
    List<Integer> cuts = IntStream.rangeClosed(0, message(10).length()).boxed().toList();

    for (int cut : cuts) {
      String whole = message(10 + cut);
      String head = whole.substring(0, cut);
      socket.writeFrame(
          text
              ? WebSocketFrame.textFrame(head, false)
              : WebSocketFrame.binaryFrame(Buffer.buffer(head), false));
      socket.writePing(Buffer.buffer("between"));
      socket.writeFrame(WebSocketFrame.continuationFrame(Buffer.buffer(), false));
      socket.writeFrame(
          WebSocketFrame.continuationFrame(Buffer.buffer(whole.substring(cut)), true));
    }

    assertTaken(cuts.stream().map(cut -> 10 + cut).toList());
  }

  @Test
  void fragmentsThatAddUpToTooMuchCloseTheSocket() {
    WebSocket socket = connect();
    socket.writeTextMessage(" ".repeat(SensorMessage.MAX_STREAMED_BYTES) + message(1));

    Hub.patiently().until(socket::isClosed);
    assertThat(socket.closeStatusCode()).isEqualTo((short) 1009);
    assertThat(refused).hasValue(1);
    assertThat(times).isEmpty();
  }
}
