package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Connections that send nothing, or stop sending, never shut a real sensor out. */
class CrowdingIT {
  private static final String SAMPLES = "/api/v1/residents/room-1/samples";

  private final List<java.net.Socket> sockets = new ArrayList<>();
  private Gateway gateway;
  private Hub hub;

  @BeforeEach
  void start(@TempDir Path folder) {
    gateway =
        Gateway.start(
            ConfigFile.parse(
                Hub.HTTP + "residents: [{id: room-1, sensor: {type: network}}]", folder));
    hub = Hub.admin(gateway.port());
  }

  @AfterEach
  void stop() throws IOException {
    for (java.net.Socket socket : sockets) {
      socket.close();
    }
    gateway.close();
  }

  private java.net.Socket connect(String text) throws IOException {
    java.net.Socket socket = new java.net.Socket(InetAddress.getLoopbackAddress(), gateway.port());
    sockets.add(socket);
    socket.setSoTimeout(45_000);
    socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  private static String post(int length) {
    return "POST %s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n"
        .formatted(SAMPLES, Hub.ADMIN, length);
  }

  private int sendOnANewConnection() throws IOException {
    String body = Hub.body(Alerts.standing(0, 10));
    return Hub.statusOf(gateway.port(), post(body.length()) + body);
  }

  @Test
  void connectionsWithNoTokenMakeRoomAndHaveAShortLife() throws IOException {
    try (Hub.Lines events = hub.events()) {
      for (int i = 0; i < 1030; i++) {
        connect("");
      }
      assertThat(sendOnANewConnection()).isEqualTo(200);
      assertThat(sockets.get(1029).getInputStream().read()).isEqualTo(-1);
      gateway.raise(Alerts.of("fall"));
      assertThat(events.first("fall")).isNotNull();
    }
  }

  @Test
  void stalledUploadsMakeRoomAndGiveUpTheirShareOfTheHeap() throws IOException {
    for (int i = 0; i < 1030; i++) {
      connect(post(8_000_000) + " ".repeat(i < 1028 ? 10 : 7_900_000));
    }
    assertThat(sendOnANewConnection()).isEqualTo(200);
    for (java.net.Socket large : sockets.subList(1028, 1030)) {
      assertThat(large.getInputStream().readNBytes(12)).asString().endsWith("408");
    }
    assertThat(hub.post(SAMPLES, Hub.body(Alerts.standing(10, 50_000))).statusCode())
        .isEqualTo(200);
  }
}
