package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test has a resident of its own. */
class SampleInputTest {
  private static Gateway gateway;
  private static Hub hub;

  @BeforeAll
  static void start(@TempDir Path folder) {
    String residents =
        IntStream.range(0, 13)
            .mapToObj(
                i ->
                    "{id: r%d, sensor: {type: network, token: sensor-token-for-r%d}}"
                        .formatted(i, i))
            .collect(Collectors.joining(", ", "residents: [", "]"));
    gateway = Gateway.start(ConfigFile.parse(Hub.HTTP + residents, folder));
    hub = Hub.admin(gateway.port());
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  private static String samples(int resident) {
    return "/api/v1/residents/r" + resident + "/samples";
  }

  private static JsonNode counted(int resident, String field, int count) {
    return eventually(() -> hub.resident(resident), status -> status.path(field).asInt() == count);
  }

  @Test
  void uploadsLargerThanTheQueueLoseNothing() {
    int from = 0;
    for (int size : new int[] {1, 7, 62_000, 300, 5000}) {
      HttpResponse<String> answer =
          hub.post(samples(0), Hub.body(Alerts.standing(from, from + size)));
      assertThat(answer.body()).isEqualTo("{\"accepted\":" + size + "}");
      from += size;
    }
    assertThat(counted(0, "samples", from).path("bad_frames").asInt()).isZero();
  }

  @Test
  void unusableSamplesAreCountedAndTheRestKept() {
    String rows = "[0,0,-1,0],[0.01,NaN,-1,0],[0.02,null,-1,0],[0.03,0,-1,0],[0.02,0,-1,0]";
    assertThat(hub.post(samples(1), "{\"battery\":81,\"samples\":[" + rows + "]}").statusCode())
        .isEqualTo(200);
    counted(1, "samples", 2);
    counted(1, "dropped_samples", 3);
    counted(1, "battery_percent", 81);
  }

  @Test
  void malformedAndOversizedBodiesAreRefusedWithARemedy() {
    HttpResponse<String> malformed = hub.post(samples(2), "{\"samples\":[[0,0,-1,0],[1,2]]}");
    assertThat(malformed.statusCode()).isEqualTo(400);
    assertThat(malformed.body()).contains("row 2", "7 numbers");
    byte[] huge = new byte[SensorMessage.MAX_UPLOAD_BYTES + 1];
    for (HttpRequest.BodyPublisher body :
        List.of(
            HttpRequest.BodyPublishers.ofByteArray(huge),
            HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(huge)))) {
      assertThat(hub.send(hub.request(samples(2)).POST(body)).statusCode()).isEqualTo(413);
    }
    assertThat(counted(2, "bad_frames", 3).path("samples").asInt()).isZero();
    assertThat(hub.post("/api/v1/residents/nobody/samples", "{}").statusCode()).isEqualTo(404);
  }

  @Test
  void aWebSocketCarriesOnAfterABadMessage() {
    Socket socket =
        Socket.open(new Hub(hub.port(), "sensor-token-for-r3"), "/api/v1/residents/r3/stream");
    socket.send(Hub.body(Alerts.standing(0, 50)));
    socket.send("{\"samples\":[[0.5,0,");
    socket.send(Hub.body(Alerts.standing(50, 3000)));
    assertThat(counted(3, "samples", 3000).path("bad_frames").asInt()).isOne();
    assertThat(eventually(socket::messages, all -> !all.isEmpty()).get(0).path("error").asText())
        .contains("broken JSON");
  }

  @Test
  void wholeSplitAndBinaryWebSocketMessagesKeepTheirOrder() {
    WebSocket socket = Socket.open(hub, "/api/v1/residents/r8/stream").socket();
    for (int i = 0; i < 200; i++) {
      String body = Hub.body(Alerts.standing(2 * i, 2 * i + 2));
      int split = i % 2 == 0 ? body.length() : body.length() / 2;
      for (String part : List.of(body.substring(0, split), body.substring(split))) {
        boolean last = body.endsWith(part);
        if (!part.isEmpty()) {
          (i % 4 < 2
                  ? socket.sendText(part, last)
                  : socket.sendBinary(StandardCharsets.UTF_8.encode(part), last))
              .join();
          socket.sendPing(ByteBuffer.allocate(1)).join();
        }
      }
    }
    JsonNode status = counted(8, "samples", 400);
    assertThat(status.path("dropped_samples").asInt()).isZero();
    assertThat(status.path("bad_frames").asInt()).isZero();
  }

  @Test
  void anOversizedWebSocketMessageClosesThatSocket() {
    Socket socket = Socket.open(hub, "/api/v1/residents/r4/stream");
    socket.socket().sendText(" ".repeat(SensorMessage.MAX_STREAMED_BYTES + 1), true);
    Hub.patiently().until(socket.closed()::isDone);
    counted(4, "bad_frames", 1);
  }

  @Test
  void aSensorMayReconnectMoreOftenThanTheHubHasConnections() throws Exception {
    String upgrade =
        "GET /api/v1/residents/r7/stream?token=sensor-token-for-r7 HTTP/1.1\r\nHost: hub\r\n"
            + Hub.UPGRADE
            + "\r\n";
    for (int i = 0; i < 1100; i++) {
      assertThat(Hub.statusOf(hub.port(), upgrade)).as("connection %d", i).isEqualTo(101);
    }
  }

  private static String push(int number, String sensor) {
    return """
        {"messageId":%d,"sessionId":"s","deviceId":"d","payload":[
         {"name":"%s","time":%d,"values":{"x":0,"y":9.80665,"z":0}}]}"""
        .formatted(number, sensor, 1_700_000_000_000_000_000L + number * 10_000_000L);
  }

  @Test
  void aPhonePushesWithItsTokenInTheUrlAndALostBatchIsGivenUpOn() {
    Hub phone = new Hub(hub.port(), "");
    for (int number : new int[] {0, 2, 1, 4}) {
      String url = samples(5) + "?token=sensor-token-for-r5";
      assertThat(phone.post(url, push(number, "totalacceleration")).statusCode()).isEqualTo(200);
    }
    assertThat(counted(5, "samples", 4).path("dropped_samples").asInt()).isZero();
    assertThat(hub.json(samples(5)).at("/samples/0/2").asDouble()).isEqualTo(1);
  }

  @Test
  void aPhoneWithoutGravityIsToldOnItsOwnScreen() {
    HttpResponse<String> answer = hub.post(samples(6), push(0, "accelerometer"));
    assertThat(answer.statusCode()).isEqualTo(499);
    assertThat(answer.body()).contains("turn on the Gravity sensor");
  }

  /** Second {@code second} of a sender whose clock is {@code aheadS} ahead. */
  private static String rows(int second, double aheadS) {
    return Hub.body(
        Alerts.standing(100 * second, 100 * second + 100).stream()
            .map(it -> it.at(it.t() + aheadS))
            .toList());
  }

  @Test
  void twoSendersAreAFaultAndBothAreWarnedOverHttp() {
    try (Hub.Lines events = hub.events()) {
      List<String> answers = List.of();
      for (int second = 0; second < 20; second++) {
        answers =
            List.of(
                hub.post(samples(9), rows(second, 1.303)).body(),
                hub.post(samples(9), rows(second, 0)).body());
      }
      assertThat(answers).allMatch(it -> it.contains("\"warning\":\"Two senders"));
      eventually(
          events::data,
          all ->
              all.stream()
                  .filter(it -> it.path("resident").asText().equals("r9"))
                  .filter(it -> it.path("type").asText().equals("sensor_fault"))
                  .anyMatch(it -> it.path("detail").asText().startsWith("Two senders")));
    }
  }

  @Test
  void twoSendersAreBothWarnedOverWebSockets() {
    List<Socket> sockets =
        List.of(
            Socket.open(hub, "/api/v1/residents/r10/stream"),
            Socket.open(hub, "/api/v1/residents/r10/stream"));
    for (int second = 0; second < 20; second++) {
      for (int i = 0; i < 2; i++) {
        sockets.get(i).send(rows(second, i * 86_400));
        // Its error shows that the rows before it have been read, which keeps the two in step.
        sockets.get(i).send("{");
        int sent = second + 1;
        eventually(
            sockets.get(i)::messages,
            all -> all.stream().filter(it -> it.has("error")).count() == sent);
      }
    }
    assertThat(sockets).allMatch(it -> it.messages().toString().contains("Two senders"));
  }

  @Test
  void twoPhonesOnOneSensorAreAFault() {
    String reading =
        "{\"name\":\"totalacceleration\",\"time\":%d,\"values\":{\"x\":0,\"y\":9.8,\"z\":0}}";
    String answer = "";
    for (int batch = 0; batch < 40; batch++) {
      long firstMs = 1_700_000_000_000L + batch / 2 * 1000L + batch % 2 * 7;
      String payload =
          IntStream.range(0, 50)
              .mapToObj(i -> reading.formatted((firstMs + 20L * i) * 1_000_000))
              .collect(Collectors.joining(","));
      String push = "{\"messageId\":%d,\"sessionId\":\"phone-%d\",\"payload\":[%s]}";
      answer = hub.post(samples(11), push.formatted(batch / 2, batch % 2, payload)).body();
    }
    assertThat(answer).contains("Two senders");
    eventually(() -> hub.resident(11), it -> it.path("faults").toString().contains("Two senders"));
  }

  @Test
  void aPhoneIsWarnedUntilItsRecordingHoldsAUsableSensor() {
    HttpResponse<String> answer = hub.post(samples(12), push(0, "wrist motion"));
    assertThat(answer.statusCode()).isEqualTo(200);
    assertThat(answer.body()).contains("\"warning\"", "no usable sensor");
    assertThat(hub.post(samples(12), push(1, "totalacceleration")).body())
        .doesNotContain("warning");
    assertThat(hub.post(samples(12), push(2, "location")).body()).doesNotContain("warning");
  }
}
