package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.signal.InputFault;
import org.fallgate.gateway.signal.Sample;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The wired gateway, from an alert on. */
class GatewayTest {
  private static final String RESIDENTS =
      """
      residents:
        - {id: room-1, name: Room 1, sensor: {type: network}}
        - {id: room-2, sensor: {type: network}}
      """;

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();
  private Gateway gateway;
  private Hub hub;

  GatewayTest() throws IOException {}

  private Gateway start(String more) {
    gateway = Gateway.start(ConfigFile.parse(Hub.HTTP + RESIDENTS + more, folder));
    hub = Hub.admin(gateway.port());
    return gateway;
  }

  @org.junit.jupiter.api.AfterEach
  void stop() {
    if (gateway != null) {
      gateway.close();
    }
  }

  private String raise(String type) {
    Alert alert = Alerts.of(type);
    gateway.raise(alert);
    return alert.id();
  }

  @Test
  void aFallReachesTheStreamAndTheWebhookAndACarerWorksThroughIt() {
    start(receiver.channel());
    hub.post("/api/v1/residents/room-1/samples", Hub.body(Alerts.standing(0, 2200)));
    eventually(() -> hub.resident(0), status -> status.path("samples").asInt() == 2200);
    try (Hub.Lines plain = hub.events();
        Hub.Lines page = hub.events(hub.request("/api/v1/events?incidents=true"))) {
      String id = raise("fall");
      String path = "/api/v1/incidents/" + id;
      assertThat(plain.first("fall").path("latency_ms").asDouble()).isEqualTo(1.5);
      assertThat(hub.json("/api/v1/incidents").findValuesAsText("state")).containsExactly("open");
      assertThat(receiver.first("fall").json().path("incident").asText()).isEqualTo(id);
      assertThat(hub.resident(0).at("/incidents/0/id").asText()).isEqualTo(id);
      assertThat(hub.json(path + "/clip").path("samples")).hasSize(2001);
      assertThat(hub.get(path + "/clip.csv").body().lines()).hasSize(2002);

      assertThat(hub.post(path + "/ack", "").body()).contains("\"state\":\"acknowledged\"");
      assertThat(hub.post(path + "/verdict", "{\"verdict\":\"real\"}").body())
          .contains("\"verdict\":\"real\"");
      assertThat(hub.post(path + "/verdict", "maybe").statusCode()).isEqualTo(400);
      assertThat(hub.post(path + "/resolve", "").body()).contains("\"state\":\"resolved\"");
      eventually(
          page::data,
          all -> all.stream().anyMatch(e -> e.path("state").asText().equals("resolved")));
      assertThat(plain.data()).noneMatch(event -> event.has("state"));
      assertThat(hub.json("/api/v1/residents/room-1/history").findValuesAsText("falls"))
          .hasSize(30)
          .contains("1");
      assertThat(hub.get("/metrics").body())
          .contains("fallgate_messages_delivered_total{channel=\"family\"}");

      assertThat(hub.send("DELETE", "/api/v1/residents/room-1/data", "").statusCode())
          .isEqualTo(204);
      assertThat(hub.get(path).statusCode()).isEqualTo(404);
    }
  }

  @Test
  void aLinksKeyFitsNoOtherIncidentAndOutlivesARestart() {
    start(receiver.channel());
    String id = raise("fall");
    String link = URI.create(receiver.first("fall").json().path("ack_url").asText()).getPath();
    String other = raise("fall");
    gateway.close();
    Hub stranger = new Hub(start("").port(), "");
    assertThat(stranger.post(link.replace(id, other), "").statusCode()).isEqualTo(401);
    assertThat(stranger.get(link).body()).contains("<button>", "Has fallen");
    assertThat(hub.json("/api/v1/incidents?state=open")).hasSize(2);
    assertThat(stranger.post(link, "").statusCode()).isEqualTo(200);
    assertThat(hub.json("/api/v1/incidents?state=acknowledged")).hasSize(2);
  }

  @Test
  void onlyAFreshWarningForItsResidentFiresTheActuator() throws IOException {
    try (DatagramSocket airbag = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      start(
          "actuators: [{type: udp, host: 127.0.0.1, port: %d, residents: [room-1]}]"
              .formatted(airbag.getLocalPort()));
      Alert old = Alerts.of("pre_impact");
      gateway.raise(
          new Alert(
              old.id(), old.resident(), old.time(), old.decision(), 1, null, true, old.origin()));
      gateway.raise(Alerts.of("pre_impact", "room-2", Instant.now()));
      raise("fall");
      String fresh = raise("pre_impact");
      DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
      airbag.setSoTimeout(60_000);
      airbag.receive(packet);
      assertThat(new String(packet.getData(), StandardCharsets.UTF_8)).contains(fresh);
    }
  }

  @Test
  void bothStreamsResumeWhereTheyLeftOff() {
    start("");
    String seen;
    try (Hub.Lines first = hub.events()) {
      raise("one");
      first.first("one");
      seen = first.field("id").get(0);
    }
    raise("two");
    try (Hub.Lines again =
        hub.events(hub.request("/api/v1/events").header("Last-Event-ID", seen))) {
      Socket socket = Socket.open(hub, "/api/v1/events/ws?after=" + seen);
      Socket fromEarlierRun = Socket.open(hub, "/api/v1/events/ws?after=earlier-7");
      raise("three");
      assertThat(types(eventually(again::data, all -> all.size() == 2)))
          .containsExactly("two", "three");
      assertThat(types(eventually(socket::messages, all -> all.size() == 2)))
          .containsExactly("two", "three");
      assertThat(
              eventually(fromEarlierRun::messages, all -> all.size() == 3)
                  .get(0)
                  .path("event_id")
                  .asText())
          .isEqualTo(seen);
    }
  }

  private static List<String> types(List<JsonNode> alerts) {
    return alerts.stream().map(alert -> alert.path("type").asText()).toList();
  }

  @Test
  void aChannelIsTestedThroughTheApiAndItsHealthShowsNoAddress() {
    start(receiver.channel());
    assertThat(hub.post("/api/v1/channels/family/test", "").statusCode()).isEqualTo(200);
    assertThat(receiver.taken("test")).hasSize(1);
    receiver.answer(500);
    assertThat(hub.post("/api/v1/channels/family/test", "").body()).contains("answered 500");
    JsonNode status = hub.json("/api/v1/status");
    assertThat(status.at("/channels/0/ok").asBoolean(true)).isFalse();
    assertThat(status.toString()).doesNotContain("/hook", Hub.ADMIN);
  }

  @Test
  void theHeartbeatBeats() {
    start(
        receiver.channel() + "heartbeat: {url: '%s', every: 1s}".formatted(receiver.url("/alive")));
    assertThat(eventually(receiver::calls, all -> all.size() >= 2).get(0).path())
        .isEqualTo("/alive");
  }

  @Test
  void whatCannotStartIsRefusedWithARemedyAndLeavesNothingHeld() {
    start("");
    assertThatThrownBy(() -> Gateway.start(ConfigFile.parse(Hub.HTTP + RESIDENTS, folder)))
        .hasMessageContaining("another gateway is using");
    String second = "data_dir: second\n" + RESIDENTS;
    assertThatThrownBy(
            () ->
                Gateway.start(
                    ConfigFile.parse(second + "http: {port: " + gateway.port() + "}", folder)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot listen");
    Gateway.start(ConfigFile.parse(second + Hub.HTTP, folder)).close();
    String third = "data_dir: third\n" + RESIDENTS;
    assertThatThrownBy(
            () ->
                Gateway.start(
                    ConfigFile.parse(third + Hub.HTTP + "rules: {parameters: {nope: 1}}", folder)))
        .hasMessageStartingWith("config:6: parameter nope");
  }

  @Test
  void servesAndTakesSamplesOverTlsFromPemFiles() throws Exception {
    String openssl =
        Needs.program("openssl")
            + " req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=hub"
            + " -addext subjectAltName=IP:127.0.0.1";
    assertThat(new ProcessBuilder(openssl.split(" ")).directory(folder.toFile()).start().waitFor())
        .isZero();
    String yaml = RESIDENTS + "http: {port: 0, tls: {certificate: cert.pem, key: %s}}";
    assertThatThrownBy(() -> Gateway.start(ConfigFile.parse(yaml.formatted("cert.pem"), folder)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("http.tls");
    gateway = Gateway.start(ConfigFile.parse(yaml.formatted("key.pem"), folder));
    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null, null);
    try (InputStream pem = Files.newInputStream(folder.resolve("cert.pem"))) {
      trusted.setCertificateEntry(
          "hub", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    HttpsURLConnection health =
        (HttpsURLConnection) new URL(gateway.url() + "/healthz").openConnection();
    health.setSSLSocketFactory(tls.getSocketFactory());
    assertThat(health.getResponseCode()).isEqualTo(200);

    HttpClient client = HttpClient.newBuilder().sslContext(tls).build();
    String stream = "wss://127.0.0.1:" + gateway.port() + "/api/v1/residents/room-1/stream";
    WebSocket sensor =
        client
            .newWebSocketBuilder()
            .buildAsync(URI.create(stream), new WebSocket.Listener() {})
            .join();
    for (int tick = 0; tick < 100; tick += 2) {
      sensor.sendText(Hub.body(Alerts.standing(tick, tick + 2)), true).join();
    }
    sensor.sendText(Hub.body(Alerts.standing(100, 1100)), true).join();
    URL status = new URL(gateway.url() + "/api/v1/status");
    Hub.patiently().until(() -> samplesTaken(status, tls) == 1100);
  }

  private static int samplesTaken(URL status, SSLContext tls) throws IOException {
    HttpsURLConnection connection = (HttpsURLConnection) status.openConnection();
    connection.setSSLSocketFactory(tls.getSocketFactory());
    try (InputStream body = connection.getInputStream()) {
      String json = new String(body.readAllBytes(), StandardCharsets.UTF_8);
      return Json.read(json, JsonNode.class).at("/residents/0/samples").asInt();
    }
  }

  @Test
  void aFallIsNotShownWhileItsCommitIsPendingButAWarningIs() throws SQLException {
    start(receiver.channel());
    try (Hub.Lines events = hub.events();
        Connection other =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("data/fallgate.db"));
        Statement lock = other.createStatement()) {
      // The hub waits 250 ms for this lock, in which time a warning has long gone out.
      lock.execute("BEGIN IMMEDIATE");
      raise("fall");
      raise("recovered");
      raise("pre_impact");
      events.first("recovered");
      assertThat(events.data())
          .extracting(it -> it.path("type").asText())
          .containsSubsequence("pre_impact", "fall", "recovered");
    }
  }

  @Test
  void aClockInWholeSecondsIsExplainedInTheAnswerTheStatusAndAnAlert() {
    start(receiver.channel());
    List<Sample> coarse =
        Alerts.standing(0, 400).stream().map(it -> it.at(Math.floor(it.t()))).toList();
    String why = InputFault.CLOCK_COARSE.detail();

    assertThat(hub.post("/api/v1/residents/room-1/samples", Hub.body(coarse)).body()).contains(why);
    assertThat(receiver.first("sensor_fault").json().path("detail").asText()).isEqualTo(why);
    eventually(() -> hub.resident(0).at("/faults/0").asText(), why::equals);

    Socket socket = Socket.open(hub, "/api/v1/residents/room-2/stream");
    socket.send(Hub.body(coarse));
    eventually(
        socket::messages,
        all -> all.size() == 1 && all.get(0).path("warning").asText().equals(why));

    hub.post("/api/v1/residents/room-1/samples", Hub.body(Alerts.standing(400, 1200)));
    eventually(() -> hub.resident(0).path("faults"), JsonNode::isEmpty);
  }
}
