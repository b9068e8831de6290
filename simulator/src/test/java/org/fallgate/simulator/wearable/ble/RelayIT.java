package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.relay.wire.Report;
import org.fallgate.gateway.signal.Sample;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A real hub and two real relays, with stand-ins for BlueZ. These mostly wait, so side by side. */
@Execution(ExecutionMode.CONCURRENT)
class RelayIT {
  private static final int HUB = 0;
  private static final int UPSTAIRS = 1;

  @TempDir Path folder;

  @BeforeAll
  static void needsABus() {
    Needs.program("dbus-daemon");
  }

  @Test
  void aWearerWalksFromRadioToRadioWithNoFalseFallAndThenFallsNearARelay() throws Exception {
    try (House house = new House(folder, "witmotion", HUB)) {
      house.act("walk:600");
      IntStream.of(1, 2, 0, 1).forEach(house::walkTo);
      JsonNode walk = house.hub().json("/api/v1/radios").get(0);

      assertThat(house.alerts("fall")).isEmpty();
      assertThat(house.ann.<Integer>inspect(it -> ((WitMotionFirmware) it.firmware()).saves()))
          .isOne();
      assertThat(walk.path("links").valueStream().map(it -> it.path("relay").asText()))
          .containsSubsequence("", "upstairs", "garden", "", "upstairs");
      assertThat(walk.findValues("gap_before_s")).hasSizeGreaterThanOrEqualTo(4);

      house.fall();
      assertThat(house.awaitFall().path("heard_by").asText()).isEqualTo("upstairs");
      assertThat(house.family.first("fall").body()).contains("Last heard near Upstairs (a guess).");
    }
  }

  @Test
  void aFallDuringACutOfAMinuteIsRaisedAfterwardsAsStaleAndTheRelayIsToldOf() throws Exception {
    try (House house = new House(folder, "movesense", UPSTAIRS)) {
      house.links.get(0).cut(true);
      house.fall();
      String notice = house.family.first("relay_failing").body();
      JsonNode status = house.hub().json("/api/v1/status");
      assertThat(house.alerts("fall")).isEmpty();
      house.links.get(0).cut(false);
      JsonNode fall = house.awaitFall();

      assertThat(notice).contains("Upstairs: it is not connected");
      assertThat(status.at("/summary/trouble").toString()).contains("Relay not working: Upstairs.");
      assertThat(fall.path("stale").asBoolean()).isTrue();
      assertThat(fall.has("unconfirmed")).isFalse();
      assertThat(house.alerts("pre_impact"))
          .isNotEmpty()
          .allMatch(it -> it.path("stale").asBoolean());
    }
  }

  @Test
  void aFallDuringARestartOfTheHubIsRaisedAfterwards() throws Exception {
    try (House house = new House(folder, "witmotion", UPSTAIRS)) {
      house.gateway.close();
      house.fall();
      house.startHub();

      assertThat(house.awaitFall().path("stale").asBoolean()).isTrue();
      house.awaitSamples("upstairs", 100);
    }
  }

  @Test
  void aFallThatARelayBringsAfterAnotherRadioHasTakenOverIsStillRaised() throws Exception {
    try (House house = new House(folder, "movesense", UPSTAIRS)) {
      house.links.get(0).cut(true);
      house.fall();
      house.act("get-up:600");
      Thread.sleep(7000);
      house.walkTo(HUB);
      assertThat(house.alerts("fall")).isEmpty();
      house.links.get(0).cut(false);

      assertThat(house.family.first("fall").body())
          .contains("while a relay was cut off", "near Upstairs");
      assertThat(house.hub().resident(0).has("heard_by")).isFalse();
    }
  }

  @Test
  void aLinkThatLosesAThirdOfItsSamplesMovesToAnotherRadio() throws Exception {
    try (House house = new House(folder, "movesense", UPSTAIRS)) {
      house.ann.moveTo(null);
      house.ann.fault(LinkFault.LOSSY, true);

      Hub.eventually(
          () -> house.hub().resident(0), it -> !it.path("heard_by").asText().equals("upstairs"));
      assertThat(house.alerts("fall")).isEmpty();
    }
  }

  @Test
  void aFloodAndGarbageFromOneRelayHarmNoOther() throws Exception {
    try (House house = new House(folder, "movesense", UPSTAIRS)) {
      house.relays.remove(1).close();
      CompletableFuture<String> closed = new CompletableFuture<>();
      WebSocket faulty =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .header("Authorization", "Bearer " + House.token(1))
              .buildAsync(
                  URI.create("ws://127.0.0.1:" + house.gateway.port() + Orders.PATH),
                  new WebSocket.Listener() {
                    @Override
                    public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
                      closed.complete(reason);
                      return null;
                    }
                  })
              .join();
      String address = "02:00:00:00:01:01";
      Report claim =
          new Report(7, null, 5, Map.of(address, -1), Set.of(address), Map.of(), 0, null);
      house.act("walk:5,fall:600");
      for (long n = 1; house.alerts("fall").isEmpty(); n++) {
        if (n % 200 == 1) {
          faulty.sendText(Json.write(claim), true).join();
        }
        Entry still =
            new Entry(
                n,
                System.nanoTime(),
                address,
                Entry.Kind.SAMPLES,
                0,
                List.of(Sample.of(n / 100.0, 0, 0, 1)));
        faulty
            .sendBinary(ByteBuffer.wrap(Entry.frame(0, List.of(still.bytes())).getBytes()), true)
            .join();
        LockSupport.parkNanos(100_000);
      }
      faulty.sendText("{\"run\": \"away\"", true);

      assertThat(house.awaitFall().path("heard_by").asText()).isEqualTo("upstairs");
      assertThat(house.awaitFall().has("unconfirmed")).isFalse();
      assertThat(closed.get(90, TimeUnit.SECONDS)).contains("cannot read this");
      assertThat(house.hub().resident(0).path("dropped_samples").asInt()).isZero();
    }
  }

  @Test
  void aRelayThatTheHubNoLongerKnowsLetsItsWearablesGo() throws Exception {
    try (House house = new House(folder, "movesense", UPSTAIRS)) {
      house.ann.moveTo(null);
      house.gateway.close();
      house.config = ConfigFile.parse(house.yaml.replaceFirst("relays: .*", ""), folder);
      house.startHub();

      house.awaitSamples("", 100);
      assertThat(house.ann.isStreaming()).isTrue();
    }
  }
}
