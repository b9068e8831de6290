package org.fallgate.gateway.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelConfig;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.impl.HttpServerConnection;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.sensor.Packet;
import org.fallgate.gateway.sensor.SampleSink;
import org.fallgate.gateway.sensor.network.Intake;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SampleSocketTest {
  private final Vertx vertx = EventLoop.create();
  private final CompletableFuture<ChannelConfig> channel = new CompletableFuture<>();
  private final List<Integer> times = new CopyOnWriteArrayList<>();
  private final ByteBuffer shared = ByteBuffer.allocateDirect(1024);
  private volatile boolean full = true;

  private final class Sink implements SampleSink {
    @Override
    public boolean offer(Packet packet) {
      return !full && times.add((int) packet.samples().get(0).t());
    }

    @Override
    public void battery(int percent) {}

    @Override
    public void badFrames(int count) {}

    @Override
    public void link(String state) {}
  }

  @AfterEach
  void stop() {
    vertx.close().await();
  }

  private void serve(HttpServerRequest request) {
    HttpServerConnection connection = (HttpServerConnection) request.connection();
    request
        .toWebSocket()
        .onSuccess(
            socket -> {
              SampleSocket.read(connection, socket, new Intake(vertx, new Sink()), shared);
              channel.complete(connection.channelHandlerContext().channel().config());
            });
  }

  @Test
  void readingStopsWhileDetectionIsBehindAndNothingIsLost() {
    int port =
        vertx
            .createHttpServer()
            .requestHandler(this::serve)
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
    WebSocketClient client = vertx.createWebSocketClient();
    WebSocket socket = client.connect(port, "127.0.0.1", "/").await();
    List<Integer> sent = IntStream.range(0, 2000).boxed().toList();

    sent.forEach(t -> socket.writeTextMessage("{\"samples\":[[" + t + ",0,-1,0]]}"));
    Hub.patiently().until(() -> !channel.join().isAutoRead());
    assertThat(times).isEmpty();
    assertThat(shared.get(0)).as("what the shortcut has read").isNotZero();

    full = false;
    assertThat(Hub.eventually(() -> times, all -> all.size() >= sent.size())).isEqualTo(sent);
    Hub.patiently().until(channel.join()::isAutoRead);
    client.close().await();
  }
}
