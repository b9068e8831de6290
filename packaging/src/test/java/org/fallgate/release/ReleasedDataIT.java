package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Receiver;
import org.fallgate.process.Build;
import org.fallgate.process.HubProcess;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** An upgrade: a released hub writes a data folder, and the current one takes it over. */
class ReleasedDataIT {
  private static final String INCIDENTS = "/api/v1/incidents";

  /** It stored no pauses, health alerts or notes. */
  private static final String FIRST_RELEASE = "b7994f0";

  /** Each goes on for over 10 s after the event, so that its clip is whole. */
  private static final String FALL = "stand:1,walk:4,fall:14";

  private static final String STUMBLE = "stand:1,walk:4,stumble:16";

  /** No timer may add to an incident while the two hubs are compared. */
  private static final String SITE =
      """
      repeat_every: 1h
      rules: {parameters: {long_lie_s: 3600, signal_lost_s: 3600}}
      residents:
        - {id: open, sensor: {type: network}}
        - {id: acknowledged, sensor: {type: network}}
        - {id: resolved, sensor: {type: network}}
        - {id: stumbled, sensor: {type: network}}
        - {id: unsent, sensor: {type: network}}
        - {id: away, sensor: {type: network}}
      """;

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();

  /** What the released hub showed of an incident. */
  private record Shown(JsonNode incident, String clipCsv) {
    static Shown by(Hub hub, String id) {
      String path = INCIDENTS + "/" + id;
      return new Shown(hub.json(path), hub.get(path + "/clip.csv").body());
    }
  }

  ReleasedDataIT() throws IOException {}

  static Stream<Arguments> upgrades() throws IOException {
    return Build.releases().stream()
        .flatMap(commit -> Stream.of(Arguments.of(commit, false), Arguments.of(commit, true)));
  }

  @ParameterizedTest(name = "from {0}, killed: {1}")
  @MethodSource("upgrades")
  void allThatAReleaseStoredSurvivesAnUpgrade(String commit, boolean killed) throws Exception {
    Path config =
        Files.writeString(folder.resolve("hub.yaml"), Hub.HTTP + receiver.channel() + SITE);
    Map<String, Shown> before = new LinkedHashMap<>();
    Map<String, JsonNode> records = new LinkedHashMap<>();
    try (HubProcess released = HubProcess.start(Build.released(commit), config)) {
      if (!commit.equals(FIRST_RELEASE)) {
        records = pauseAndWarn(released.client());
      }
      for (String id : liveADay(released.client())) {
        before.put(id, Shown.by(released.client(), id));
      }
      if (!killed) {
        released.stop();
      }
    }
    assertThat(Files.exists(folder.resolve("data/fallgate.db-wal"))).isEqualTo(killed);
    assertThat(before.values())
        .extracting(shown -> shown.incident().path("state").asText())
        .containsExactly("open", "acknowledged", "resolved", "resolved", "open");
    JsonNode linked = firstMessageAbout("open");
    JsonNode unsent = firstMessageAbout("unsent");
    int deliveredBefore = receiver.taken("fall").size();

    try (HubProcess current = HubProcess.start(Build.current(), config)) {
      Hub hub = current.client();
      assertThat(hub.json(INCIDENTS + "?type=all"))
          .extracting(incident -> incident.path("id").asText())
          .containsExactlyInAnyOrderElementsOf(before.keySet());
      before.forEach(
          (id, old) -> {
            Shown now = Shown.by(hub, id);
            assertHolds(now.incident(), old.incident(), old.incident().path("resident").asText());
            assertThat(now.clipCsv()).isEqualTo(old.clipCsv());
          });
      records.forEach((path, old) -> assertHolds(hub.json(path), old, path));
      assertThat(hub.json("/api/v1/status").at("/hub/storage_problem").textValue()).isNull();

      receiver.answer(200);
      List<Receiver.Call> falls =
          Hub.eventually(() -> receiver.taken("fall"), all -> all.size() > deliveredBefore);
      JsonNode delivered = falls.get(deliveredBefore).json();
      for (String field : List.of("message_id", "incident", "resident", "time")) {
        assertThat(delivered.required(field)).as(field).isEqualTo(unsent.required(field));
      }

      // The port is a new one; the rest of the link is as the release sent it.
      String link = URI.create(linked.path("ack_url").asText()).getPath();
      assertThat(new Hub(hub.port(), "").post(link, "").statusCode()).isEqualTo(200);
      assertThat(
              hub.json(INCIDENTS + "/" + linked.path("incident").asText()).path("state").asText())
          .isEqualTo("acknowledged");
    }
  }

  /** Returns what the hub then shows, by path. */
  private Map<String, JsonNode> pauseAndWarn(Hub hub) {
    String resident = "/api/v1/residents/away";
    String alerts = "/api/v1/alerts?resident=away";
    hub.post(resident + "/samples", "{\"battery\": 5, \"samples\": [[0, 0, 0, 1]]}");
    JsonNode stored = Hub.eventually(() -> hub.json(alerts), all -> !all.isEmpty());
    // The release shows an alert up to 2 s before it stores it.
    Hub.eventually(this::alertsOnDisk, count -> count > 0);
    hub.post(resident + "/pause", "{\"for\": \"3d\", \"reason\": \"in hospital\"}");
    JsonNode pause = hub.json(resident + "/state").required("pause");
    return Map.of(alerts, stored, resident + "/state", Json.object().set("pause", pause));
  }

  private int alertsOnDisk() {
    String url = "jdbc:sqlite:" + folder.resolve("data/fallgate.db").toUri() + "?mode=ro";
    try (Connection database = DriverManager.getConnection(url)) {
      return database.createStatement().executeQuery("SELECT count(*) FROM alert").getInt(1);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the incidents' ids, in the order of the residents. */
  private List<String> liveADay(Hub hub) {
    String open = incident(hub, "open", FALL, "delivered");
    String acknowledged = incident(hub, "acknowledged", FALL, "delivered");
    hub.post(INCIDENTS + "/" + acknowledged + "/ack", "");
    String resolved = incident(hub, "resolved", FALL, "delivered");
    hub.post(
        INCIDENTS + "/" + resolved + "/resolve",
        "{\"outcome\": \"hurt\", \"note\": \"Zoë's knee\"}");
    assertThat(hub.post(INCIDENTS + "/" + resolved + "/verdict", "{\"verdict\": \"real\"}").body())
        .contains("\"verdict\":\"real\"");
    String stumbled = incident(hub, "stumbled", STUMBLE, "delivered");
    assertThat(hub.json(INCIDENTS + "/" + stumbled).path("type").asText()).isEqualTo("near_fall");
    receiver.answer(503);
    String unsent = incident(hub, "unsent", FALL, "delivery_delayed");
    return List.of(open, acknowledged, resolved, stumbled, unsent);
  }

  /** Plays a script, and waits for the incident's whole clip and the news of its message. */
  private static String incident(Hub hub, String resident, String script, String news) {
    hub.post(
        "/api/v1/residents/" + resident + "/samples",
        Hub.body(Scenario.once(Step.parse(script), 100, 1).remaining()));
    JsonNode list =
        Hub.eventually(
            () -> hub.json(INCIDENTS + "?type=all&resident=" + resident), all -> !all.isEmpty());
    String id = list.get(0).path("id").asText();
    Hub.eventually(() -> Shown.by(hub, id).clipCsv().lines().count(), rows -> rows > 1400);
    Hub.eventually(
        () -> hub.json(INCIDENTS + "/" + id).findValuesAsText("event"), all -> all.contains(news));
    return id;
  }

  private JsonNode firstMessageAbout(String resident) {
    return receiver.calls().stream()
        .map(Receiver.Call::json)
        .filter(message -> message.path("resident").asText().equals(resident))
        .findFirst()
        .orElseThrow();
  }

  /** Fields may have been added anywhere, and entries at the end of a list. */
  private static void assertHolds(JsonNode now, JsonNode old, String place) {
    if (old.isObject()) {
      old.properties()
          .forEach(
              it -> assertHolds(now.path(it.getKey()), it.getValue(), place + "." + it.getKey()));
    } else if (old.isArray()) {
      for (int i = 0; i < old.size(); i++) {
        assertHolds(now.path(i), old.get(i), place + "[" + i + "]");
      }
    } else if (place.endsWith("pause.until")) {
      // A hub times a pause on its steady clock, and works this out each time.
      assertThat(Instant.parse(now.asText()))
          .isCloseTo(Instant.parse(old.asText()), within(1, ChronoUnit.SECONDS));
    } else if (!old.isNull() || !now.isMissingNode()) {
      assertThat(now.toString()).as(place).isEqualTo(old.toString());
    }
  }
}
