package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A hub that could not call anyone, or could not see a fall, never looks well. */
class NobodyToCallTest {
  private static final String ANN = "residents: [{id: ann, sensor: {type: network}}]\n";

  @TempDir Path folder;
  @AutoClose private final Receiver family = new Receiver();
  @AutoClose private final Receiver monitor = new Receiver();
  private RunningHub hub;

  NobodyToCallTest() throws IOException {}

  @AfterEach
  void stop() {
    hub.close();
  }

  private JsonNode state() {
    return hub.admin().json("/api/v1/residents/ann/state");
  }

  @Test
  void aSaveThatHasLostItsChannelsIsRefusedAndFallsStillReachThem() {
    hub = new RunningHub(folder, ANN + family.channel());
    String onlyNotices = family.channel().replace("}]", ", alerts: [battery_low]}]");
    for (String rest : new String[] {"", "channels:\n", onlyNotices}) {
      hub.save(ANN + rest);
      assertThat(hub.status().at("/hub/config_error/message").asText())
          .contains("'ann'", "channels: []");
    }
    hub.raise("fall", "ann");
    assertThat(family.first("fall")).isNotNull();

    hub.save(ANN + "channels: []\n");
    assertThat(hub.status().at("/hub/config_error").isNull()).isTrue();
    assertThat(hub.status().at("/hub/nobody_to_call").asBoolean()).isTrue();
  }

  @Test
  void aHubWithNobodyToCallSendsNoHeartbeatUntilItHasAChannel() {
    String beating = ANN + "heartbeat: {url: '%s', every: 1s}\n";
    hub = new RunningHub(folder, beating.formatted(monitor.url("/alone")));
    eventually(() -> hub.status().at("/hub/uptime_seconds").asInt(), seconds -> seconds >= 2);
    hub.save(beating.formatted(monitor.url("/well")) + family.channel());

    assertThat(eventually(monitor::calls, calls -> !calls.isEmpty()).size()).isPositive();
    assertThat(monitor.calls()).extracting(Receiver.Call::path).containsOnly("/well");
    assertThat(hub.status().at("/hub/nobody_to_call").asBoolean(true)).isFalse();
  }

  @Test
  void aResidentIsUnreachableAndNotCallingWhileNoChannelExistsOrWorks() {
    hub = new RunningHub(folder, ANN);
    hub.post("/api/v1/residents/ann/help", "");
    assertThat(state().path("unreachable").asBoolean()).isTrue();
    assertThat(state().path("calling").asBoolean()).isFalse();

    family.answer(500);
    hub.save(ANN + family.channel());
    eventually(() -> hub.status().at("/channels/0/failed_attempts").asInt(), it -> it > 0);
    assertThat(state().path("unreachable").asBoolean()).isTrue();

    family.answer(200);
    eventually(this::state, it -> it.path("calling").asBoolean());
    assertThat(state().path("unreachable").asBoolean(true)).isFalse();
  }

  @Test
  void peopleAreToldOfAFailedSelfTest() {
    String deaf = "rules: {parameters: {fall_confidence: 1, hard_fall_confidence: 1}}\n";
    hub = new RunningHub(folder, ANN + family.channel() + deaf);

    assertThat(family.first("self_test_failed").json().path("message").asText())
        .contains("could be missed");
  }

  @Test
  void aFailedSelfTestShowsOnTheResidentThatItFailedFor() {
    String bob =
        "}}, {id: bob, sensor: {type: network}, parameters: {fall_confidence: 1, hard_fall_confidence: 1}}]";
    hub = new RunningHub(folder, ANN.replace("}}]", bob) + family.channel());

    assertThat(hub.status().path("residents").findValuesAsText("stage"))
        .containsExactly("no_data", "not_detecting");
    assertThat(hub.status().at("/summary/headline").asText()).isEqualTo("Falls may not be noticed");
  }
}
