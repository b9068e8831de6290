package org.fallgate.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.Socket;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process, whose config is edited fifty times while two residents stream and fall. */
class LiveConfigIT {
  private static final int EDITS = 50;
  private static final String ROUND = "walk:6,fall:5,get-up:2,";

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();

  LiveConfigIT() throws IOException {}

  /**
   * Each edit changes tokens, channels, escalation and the other residents; each fifth is broken.
   */
  private String config(int edit) {
    String yaml =
        """
        http: {port: 0, admin_token: %1$s, carer_tokens: [carer-token-number-%2$d]}
        channels:
          - {id: family, type: webhook, url: '%3$s'}
          - {id: spare-%2$d, type: webhook, url: '%3$s', alerts: [battery_low]}
        escalation: [{after: 0s, notify: [family]}, {after: %2$d1m, notify: [spare-%2$d]}]
        repeat_every: 1h
        residents:
          - {id: by-socket, sensor: {type: network}}
          - {id: by-post, sensor: {type: network}}
          - {id: guest-%4$d, sensor: {type: network}, parameters: {long_lie_s: %5$d}}
        """
            .formatted(Hub.ADMIN, edit, receiver.url("/hook"), edit / 2, 30 + edit);
    return switch (edit % 10) {
      case 3 -> yaml.replace("long_lie_s", "long_lye_s");
      case 8 -> yaml + "  - {id: half";
      default -> yaml;
    };
  }

  @Test
  void untouchedResidentsLoseNothingAndANewOneIsWatched() throws Exception {
    Path file = Files.writeString(folder.resolve("hub.yaml"), config(0));
    int falls = 10;
    List<Sample> day =
        Scenario.once(Step.parse("stand:1," + ROUND.repeat(falls) + "walk:6"), 100, 1).remaining();
    ExecutorService senders = Executors.newCachedThreadPool();
    try (HubProcess process = HubProcess.start(Build.current(), file)) {
      Hub hub = process.client();
      Socket socket = Socket.open(hub, "/api/v1/residents/by-socket/stream");
      List<CompletableFuture<Void>> streams =
          List.of(
              CompletableFuture.runAsync(() -> stream(day, socket::send), senders),
              CompletableFuture.runAsync(
                  () -> stream(day, body -> post(hub, "by-post", body)), senders));
      for (int edit = 1; edit <= EDITS; edit++) {
        save(file, config(edit));
        process.signal("HUP");
        String spare = "spare-" + edit;
        boolean broken = edit % 5 == 3;
        eventually(
            () -> hub.json("/api/v1/status"),
            status ->
                broken
                    ? status.at("/hub/config_error").isObject()
                    : status.at("/channels/1/id").asText().equals(spare));
        // The next edit waits for its share of the samples, so that all of them meet some.
        int share = day.size() * edit / (EDITS + 1);
        eventually(() -> hub.resident(1).path("samples").asInt(), taken -> taken >= share);
      }
      streams.forEach(CompletableFuture::join);

      for (int resident = 0; resident < 2; resident++) {
        int index = resident;
        JsonNode status =
            eventually(() -> hub.resident(index), it -> it.path("samples").asInt() == day.size());
        assertThat(status.path("dropped_samples").asInt() + status.path("bad_frames").asInt())
            .isZero();
      }
      eventually(
          () -> fallsOf("by-socket") + " " + fallsOf("by-post"), (falls + " " + falls)::equals);

      // No signal this time: saving is enough.
      save(file, config(EDITS) + "  - {id: new, sensor: {type: network}}\n");
      eventually(() -> hub.resident(3).path("id").asText(), "new"::equals);
      post(hub, "new", Hub.body(day.subList(0, 1300)));
      eventually(() -> fallsOf("new"), count -> count == 1);
    } finally {
      senders.shutdownNow();
    }
  }

  /** At about five times the real pace. */
  private static void stream(List<Sample> day, Consumer<String> send) {
    for (int from = 0; from < day.size(); from += 10) {
      send.accept(Hub.body(day.subList(from, Math.min(day.size(), from + 10))));
      LockSupport.parkNanos(20_000_000);
    }
  }

  private static void post(Hub hub, String resident, String body) {
    assertThat(hub.post("/api/v1/residents/" + resident + "/samples", body).statusCode())
        .isEqualTo(200);
  }

  private static void save(Path file, String yaml) throws IOException {
    Files.move(
        Files.writeString(file.resolveSibling("draft"), yaml),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }

  private long fallsOf(String resident) {
    return receiver.taken("fall").stream()
        .map(Receiver.Call::json)
        .filter(it -> it.path("resident").asText().equals(resident))
        .map(it -> it.path("incident"))
        .distinct()
        .count();
  }
}
