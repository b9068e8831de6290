package org.fallgate.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process through what only happens to a process: kills, pauses, clocks and its heap. */
class BadDayIT {
  private static final String SAMPLES = "/api/v1/residents/room-1/samples";
  private static final String ONE_RESIDENT =
      "residents: [{id: room-1, sensor: {type: network}, parameters: {long_lie_s: 40}}]\n";

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();

  BadDayIT() throws IOException {}

  private HubProcess start(String more, List<String> wrappers) throws IOException {
    Path config =
        Files.writeString(folder.resolve("hub.yaml"), Hub.HTTP + receiver.channel() + more);
    return HubProcess.start(
        wrappers, Build.current(), config, Files.createTempFile(folder, "hub", ".log"));
  }

  private static List<Sample> script(String script) {
    return Scenario.once(Step.parse(script), 100, 1).remaining();
  }

  private static String between(List<Sample> samples, double fromT, double toT) {
    return Hub.body(samples.stream().filter(it -> it.t() >= fromT && it.t() < toT).toList());
  }

  @Test
  void killedWhileSomeoneIsOnTheFloorItStillKnowsThatAndWhichWayIsUp() throws IOException {
    List<Sample> day = script("stand:1,walk:6,fall:120,get-up:2,walk:6");
    String fall;
    try (HubProcess hub = start(ONE_RESIDENT, List.of())) {
      hub.client().post(SAMPLES, between(day, 0, 12));
      fall = receiver.first("fall").json().path("incident").asText();
    }
    try (HubProcess hub = start(ONE_RESIDENT, List.of())) {
      assertThat(hub.client().resident(0).at("/states/fall").asText()).isEqualTo("down");
      hub.client().post(SAMPLES, between(day, 15, 18));
      JsonNode states =
          eventually(() -> hub.client().resident(0).path("states"), it -> it.has("activity"));
      assertThat(states.path("activity").asText()).isEqualTo("lying");
      assertThat(states.path("fall").asText()).isEqualTo("down");

      // Under the 40 s by itself, so the time from before and during the restart must count.
      hub.client().post(SAMPLES, between(day, 18, 54));
      JsonNode longLie = receiver.first("long_lie").json();
      assertThat(longLie.path("incident").asText()).isEqualTo(fall);
      assertThat(longLie.path("t").asDouble()).isLessThan(38.9);
      assertThat(longLie.path("ack_url").asText()).startsWith("http://127.0.0.1:");

      hub.client().post(SAMPLES, between(day, 54, 999));
      assertThat(receiver.first("recovered").json().path("incident").asText()).isEqualTo(fall);
      assertThat(receiver.taken("long_lie")).hasSize(1);
    }
  }

  @Test
  void aPauseOfTheProcessIsNeitherAStallNorALostSignal() throws Exception {
    String impatient = ONE_RESIDENT.replace("long_lie_s: 40", "signal_lost_s: 11");
    try (HubProcess hub = start(impatient, List.of());
        Hub.Lines events = hub.client().events()) {
      List<Sample> day = script("stand:1,walk:6,fall:8");
      hub.client().post(SAMPLES, between(day, 0, 3));
      hub.signal("STOP");
      Thread.sleep(12_000);
      hub.signal("CONT");
      assertThat(hub.client().get("/healthz").statusCode()).isEqualTo(200);
      hub.client().post(SAMPLES, between(day, 3, 99));

      events.first("fall");
      assertThat(events.data())
          .extracting(it -> it.path("type").asText())
          .doesNotContain("detection_stalled", "signal_lost");
    }
  }

  @Test
  void aRequestThatHangsIsGivenUpAndTriedAgainThoughTheClockIsSetBack() throws IOException {
    WallClock clock = new WallClock(folder);
    receiver.answer(Receiver.SILENT);
    try (HubProcess hub = start(ONE_RESIDENT, clock.wrapper())) {
      hub.client().post(SAMPLES, between(script("stand:1,walk:6,fall:8"), 0, 99));
      eventually(receiver::calls, calls -> !calls.isEmpty());
      clock.step(Duration.ofHours(-1));
      receiver.answer(200);

      assertThat(receiver.first("fall").json().path("reminder").asBoolean()).isFalse();
    }
  }

  /** Decoded, these backlogs together would fill the heap more than once over. */
  @Test
  void aWardThatUploadsItsBacklogsAllAtOnceFitsInASmallHeap() throws IOException {
    int wearers = 20;
    String rows =
        IntStream.range(0, 150_000)
            .mapToObj(
                i ->
                    "[%d.%03d,0,%s,1]"
                        .formatted(i / 400, i % 400 * 5 / 2, i % 2 == 0 ? "0" : "0.01"))
            .collect(Collectors.joining(",", "{\"samples\":[", "]}"));
    String ward =
        IntStream.range(0, wearers)
            .mapToObj("{id: r%d, sensor: {type: network}}"::formatted)
            .collect(Collectors.joining(", ", "residents: [", "]\n"));
    ExecutorService uploaders = Executors.newFixedThreadPool(wearers);
    try (HubProcess hub = start(ward, List.of("env", "JAVA_OPTS=-Xmx180m"))) {
      for (int i = 0; i < wearers; i++) {
        String path = "/api/v1/residents/r" + i + "/samples";
        uploaders.execute(
            () ->
                Hub.patiently()
                    .pollInterval(Duration.ofMillis(300))
                    .until(() -> hub.client().post(path, rows).statusCode() != 429));
      }
      Hub.patiently()
          .until(
              () ->
                  !hub.isAlive()
                      || hub
                          .client()
                          .json("/api/v1/status")
                          .path("residents")
                          .findValuesAsText("samples")
                          .stream()
                          .allMatch("150000"::equals));
      assertThat(hub.isAlive()).isTrue();
    } finally {
      uploaders.shutdownNow();
    }
  }
}
