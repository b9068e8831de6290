package org.fallgate.gateway.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventsIT {
  @ParameterizedTest
  @ValueSource(strings = {"/events", "/ws"})
  void aStalledClientIsHeldToItsBuffersAndDroppedWhileAnotherMissesNothing(String path)
      throws IOException {
    Vertx vertx = EventLoop.create();
    Context loop = vertx.getOrCreateContext();
    Events events = new Events(loop, id -> id);
    Hub hub = serve(vertx, events);
    try (Socket stalled = new Socket();
        Hub.Lines reader = hub.events(hub.request("/events"))) {
      stalled.setReceiveBufferSize(4096);
      stalled.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), hub.port()));
      String request =
          "GET "
              + path
              + " HTTP/1.1\r\nHost: localhost\r\n"
              + (path.equals("/ws") ? Hub.UPGRADE : "");
      stalled.getOutputStream().write((request + "\r\n").getBytes(StandardCharsets.UTF_8));
      Hub.eventually(() -> clients(loop, events), count -> count == 2);

      String json = "{\"padding\":\"" + "x".repeat(4000) + "\"}";
      int sent = 0;
      while (sent < 3 * Events.RING) {
        for (int i = 0; i < Events.RING / 4; i++, sent++) {
          events.alert("room-1", json);
        }
        int expected = sent;
        Hub.eventually(
            () -> reader.lines().size() < 3 * expected ? 0 : reader.field("id").size(),
            count -> count == expected);
      }

      assertThat(clients(loop, events)).isOne();
      stalled.setSoTimeout(60_000);
      long held = stalled.getInputStream().transferTo(OutputStream.nullOutputStream());
      // Nearly all of this was in the kernel's socket buffers, which Linux caps at 4 MiB.
      assertThat(held).isLessThan((long) sent * json.length() / 3);
    } finally {
      vertx.close().await();
    }
  }

  @Test
  void anAlertOnTheEventLoopFollowsOneThatAnotherThreadPublishedBeforeIt() {
    Vertx vertx = EventLoop.create();
    Context loop = vertx.getOrCreateContext();
    Events events = new Events(loop, id -> id);
    Hub hub = serve(vertx, events);
    try (Hub.Lines reader = hub.events(hub.request("/events"))) {
      loop.runOnContext(
          now -> {
            CompletableFuture.runAsync(() -> events.alert("room-1", "{\"type\":\"fall\"}")).join();
            events.alert("room-1", "{\"type\":\"recovered\"}");
          });

      assertThat(Hub.eventually(reader::data, all -> all.size() == 2))
          .extracting(alert -> alert.path("type").asText())
          .containsExactly("fall", "recovered");
    } finally {
      vertx.close().await();
    }
  }

  private static Hub serve(Vertx vertx, Events events) {
    Router router = Router.router(vertx);
    Config open =
        ConfigFile.parse("residents: [{id: room-1, sensor: {type: network}}]", Path.of(""));
    AccessControl access =
        new AccessControl(open, (scope, id) -> CompletableFuture.completedFuture(true));
    router.get("/events").handler(access.guard(Set.of(), "/events", events::serverSent));
    router.get("/ws").handler(access.guard(Set.of(), "/ws", events::webSocket));
    HttpServer server = vertx.createHttpServer().requestHandler(router);
    return new Hub(server.listen(0, "127.0.0.1").await().actualPort(), "");
  }

  private static int clients(Context loop, Events events) {
    return CompletableFuture.supplyAsync(
            events::clients, task -> loop.runOnContext(now -> task.run()))
        .join();
  }
}
