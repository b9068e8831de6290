package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.Socket;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.process.Build;
import org.fallgate.process.HubProcess;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code record} and the hub as real processes. Each test has a resident of its own. */
class RecordCommandIT {
  private static final String FALL = "stand:1,walk:4,fall:5,get-up:6";
  private static final List<String> MOTION_ALERTS =
      List.of("pre_impact", "fall", "near_fall", "recovered", "long_lie");

  @TempDir static Path site;
  private static Mosquitto broker;
  private static Path config;
  private static HubProcess process;
  private static Hub hub;
  private static Hub.Lines events;

  @TempDir Path folder;
  private RecordProcess recorder;

  @BeforeAll
  static void start() throws IOException {
    Needs.program("dbus-daemon");
    broker = new Mosquitto(site);
    String yaml =
        """
        http: {port: %d, admin_token: %s}
        ble: {bus: 'unix:path=%s'}
        residents:
          - {id: ble, sensor: {type: ble, address: '02:00:00:00:00:01', codec: movesense}}
          - {id: mqtt, sensor: {type: mqtt}}
          - {id: upload, sensor: {type: network}}
          - {id: pendant, sensor: {type: network}, placement: chest}
          - {id: phone, sensor: {type: network}}
          - {id: late, sensor: {type: network}}
          - {id: slow, sensor: {type: network}}
          - {id: full, sensor: {type: network}}
        """
            .formatted(Mosquitto.freePort(), Hub.ADMIN, site.resolve("bus"));
    config = Files.writeString(site.resolve("site.yaml"), yaml + broker.setting());
    process = HubProcess.start(Build.current(), config);
    hub = process.client();
    events = hub.events();
  }

  @AfterEach
  void endRecorder() {
    if (recorder != null) {
      recorder.close();
    }
  }

  @AfterAll
  static void stop() {
    if (process != null) {
      process.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  @Test
  void fallsOverBluetoothAndMqttRecordedSideBySideReplayToTheSameAlerts() throws Exception {
    record("ble");
    try (RecordProcess other = RecordProcess.start(site, "", arguments("mqtt"))) {
      Cli simulated =
          Cli.run(
              "simulate",
              "--config=" + config,
              "--resident=ble,mqtt",
              "--scenario=" + FALL,
              "--speed=10");
      assertSucceeded(simulated);
      assertSucceeded(recorder.end("INT"));
      assertSucceeded(other.end("INT"));
    }
    assertReplaysAsLive("ble", "waist");
    assertReplaysAsLive("mqtt", "waist");
  }

  @Test
  void anUploadOfStoredSamplesIsKeptBitForBitAndGetsItsRow() throws Exception {
    List<Sample> sent = motion("stand:1,walk:4,sit:60,walk:6,fall:5,get-up:6", 400);
    record("upload", "--kind=fall", "--subject=Zoë, 31", "--activity=trip");
    post("upload", sent);
    assertSucceeded(recorder.end("INT"));
    assertThat(recorded("upload")).isEqualTo(sent);
    assertReplaysAsLive("upload", "waist");
    assertThat(folder.resolve("labels.csv"))
        .hasContent(
            "file,subject,kind,placement,activity,impact_s\nupload.csv,\"Zoë, 31\",fall,waist,trip,");
  }

  @Test
  void aPendantWithNoGyroscopeWhoseClockJumpsAndRestartsReplaysToTheSameAlerts() throws Exception {
    List<double[]> rows = new ArrayList<>();
    for (Sample s : motion("stand:1,walk:8,fall:5,get-up:3,walk:10", 50)) {
      double t = s.t() + (s.t() < 2 ? 1.9e9 : s.t() < 4 ? 1.9e9 + 1e6 : -4);
      rows.add(new double[] {rows.size() == 20 ? 5e11 : t, s.ax(), s.ay(), s.az()});
    }
    record("pendant", "--kind=fall", "--subject=P1");
    Socket sensor = Socket.open(hub, "/api/v1/residents/pendant/stream");
    for (int i = 0; i < rows.size(); i += 10) {
      sensor.send(Json.write(Map.of("samples", rows.subList(i, Math.min(i + 10, rows.size())))));
    }
    Hub.patiently().until(() -> Files.readAllLines(file("pendant")).size() == rows.size());
    Cli run = recorder.end("TERM");
    assertSucceeded(run);
    assertThat(run.err()).contains("dropped 1 samples");
    assertThat(run.out()).contains("--placement chest");
    assertThat(file("pendant")).content().startsWith("t,ax,ay,az\n");
    assertThat(folder.resolve("labels.csv")).content().contains("pendant.csv,P1,fall,chest");
    assertReplaysAsLive("pendant", "chest");
  }

  @Test
  void aPhonesEpochNanosecondsAndSiUnitsReplayToTheSameAlerts() throws Exception {
    List<Object> readings = new ArrayList<>();
    for (Sample s : motion(FALL, 100)) {
      long nanos = 1_900_000_000_000_000_000L + Math.round(s.t() * 1e9);
      if (s.t() > 0.2) {
        readings.add(reading("gyroscope", nanos, Math.PI / 180, s.gx(), s.gy(), s.gz()));
      }
      readings.add(
          reading("totalacceleration", nanos, Sample.STANDARD_GRAVITY, s.ax(), s.ay(), s.az()));
    }
    record("phone");
    String push = Json.write(Map.of("messageId", 0, "sessionId", "s", "payload", readings));
    assertThat(hub.post("/api/v1/residents/phone/samples", push).statusCode()).isEqualTo(200);
    assertSucceeded(recorder.end("HUP"));
    assertReplaysAsLive("phone", "waist");
  }

  @Test
  void aRecordingStartedLaterHoldsOnlyLaterSamplesAndTheSameAlerts() throws Exception {
    List<Sample> sent = motion("stand:1,walk:12,fall:5,get-up:6", 100);
    post("late", sent.subList(0, 600));
    Hub.patiently().until(() -> hub.resident(5).path("samples").asInt() == 600);
    record("late");
    post("late", sent.subList(600, sent.size()));
    assertSucceeded(recorder.end("INT"));
    assertThat(recorded("late")).hasSize(sent.size() - 600);
    List<JsonNode> replayed = replayed("late", "waist");
    List<JsonNode> live = live("late", replayed.size());
    assertThat(replayed).map(it -> it.get("type").asText()).contains("fall");
    assertThat(replayed)
        .map(it -> it.get("type"))
        .isEqualTo(live.stream().map(it -> it.get("type")).toList());
    assertThat(replayed.get(0).get("t").asDouble() + 6)
        .isCloseTo(live.get(0).get("t").asDouble(), within(0.1));
  }

  @Test
  void aRecorderThatHangsHoldsNoFallUpAndIsToldWhatItMissed() throws Exception {
    List<Sample> sent = motion("stand:1,walk:4,sit:240,walk:6,fall:5", 1000);
    record("slow", "--kind=fall", "--subject=P1");
    recorder.signal("STOP");
    for (int i = 0; i < sent.size(); i += 40_000) {
      post("slow", sent.subList(i, Math.min(i + 40_000, sent.size())));
    }
    Hub.patiently().until(() -> hub.resident(6).path("samples").asInt() == sent.size());
    Hub.eventually(
        () -> live("slow", 1).toString(), alerts -> alerts.contains("\"type\":\"fall\""));
    recorder.signal("CONT");
    Cli run = recorder.end("INT");
    Matcher missed = Pattern.compile("missed (\\d+) samples").matcher(run.err());
    assertThat(missed.find()).as(run.err()).isTrue();
    assertThat(recorded("slow"))
        .isEqualTo(sent.subList(0, sent.size() - Integer.parseInt(missed.group(1))));
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("No row was added to labels.csv");
    assertThat(folder.resolve("labels.csv")).doesNotExist();
  }

  @Test
  void aFileThatCannotGrowKeepsItsWholeRows() throws Exception {
    List<Sample> sent = Alerts.standing(0, 3000);
    recorder = RecordProcess.start(site, "ulimit -f 40", arguments("full"));
    post("full", sent);
    Cli run = recorder.ended();
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("cannot be written any further", "make room");
    assertThat(file("full")).content().endsWith("\n");
    List<Sample> kept = recorded("full");
    assertThat(kept).hasSizeBetween(400, 2000).isEqualTo(sent.subList(0, kept.size()));
    assertThat(run.out()).contains(kept.size() + " samples");
  }

  private static List<Sample> motion(String script, double rateHz) {
    return Scenario.once(Step.parse(script), rateHz, 1).remaining();
  }

  private static Object reading(String name, long nanos, double unit, double... xyz) {
    Map<String, Double> values = Map.of("x", xyz[0] * unit, "y", xyz[1] * unit, "z", xyz[2] * unit);
    return Map.of("name", name, "time", nanos, "values", values);
  }

  private static void post(String resident, List<Sample> samples) {
    String route = "/api/v1/residents/" + resident + "/samples";
    assertThat(hub.post(route, Hub.body(samples)).statusCode()).isEqualTo(200);
  }

  private static void assertSucceeded(Cli run) {
    assertThat(run.exit()).as(run.err()).isZero();
  }

  private static List<JsonNode> live(String resident, int atLeast) {
    Predicate<JsonNode> theirs = alert -> alert.path("resident").asText().equals(resident);
    return Hub.eventually(
        () -> ofMotion(events.data()).stream().filter(theirs).toList(),
        alerts -> alerts.size() >= atLeast);
  }

  /** In the order of their samples, since a warning may overtake a fall on the event stream. */
  private static List<JsonNode> ofMotion(List<JsonNode> alerts) {
    return alerts.stream()
        .filter(it -> MOTION_ALERTS.contains(it.path("type").asText()))
        .sorted(Comparator.comparingDouble(it -> it.get("t").asDouble()))
        .toList();
  }

  private void assertReplaysAsLive(String resident, String placement) throws IOException {
    List<JsonNode> replayed = replayed(resident, placement);
    assertThat(replayed).map(it -> it.get("type").asText()).contains("fall", "recovered");
    assertThat(live(resident, replayed.size()))
        .zipSatisfy(
            replayed,
            (live, again) -> {
              for (String word : List.of("type", "rule", "model", "unconfirmed")) {
                assertThat(again.get(word)).as(word).isEqualTo(live.get(word));
              }
              for (String number : List.of("t", "impact_t", "confidence")) {
                assertThat(again.path(number).asDouble())
                    .as(number)
                    .isCloseTo(live.path(number).asDouble(), within(0.001));
              }
            });
  }

  private List<JsonNode> replayed(String resident, String placement) throws IOException {
    Cli replay = Cli.run("replay", "--json", "--placement", placement, file(resident));
    assertSucceeded(replay);
    assertThat(replay.err()).isEmpty();
    return ofMotion(replay.lines());
  }

  private List<Sample> recorded(String resident) {
    List<Sample> samples = new ArrayList<>();
    RecordingFile.open(file(resident), ReadOptions.DEFAULT).stream(samples::add);
    return samples;
  }

  private void record(String resident, String... more) throws IOException {
    recorder = RecordProcess.start(site, "", arguments(resident, more));
  }

  private List<Object> arguments(String resident, String... more) {
    List<Object> words = new ArrayList<>(List.of("record", "--config", config, "--seconds", 600));
    words.addAll(List.of("--resident", resident, file(resident)));
    words.addAll(List.of(more));
    return words;
  }

  private Path file(String resident) {
    return folder.resolve(resident + ".csv");
  }
}
