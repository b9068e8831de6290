package org.fallgate.gateway.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole gateway, from the samples to the webhook. */
class StopInMidFallTest {
  private static final int JUST_AFTER_IMPACT = 325;

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();

  StopInMidFallTest() throws IOException {}

  private Path config(String resident) throws IOException {
    String residents = "residents: [{id: " + resident + ", sensor: {type: network}}]\n";
    return Files.writeString(
        folder.resolve("fallgate.yaml"), Hub.HTTP + receiver.channel() + residents);
  }

  private static void send(Gateway gateway, int fromTick, int toTick) {
    String body = Hub.body(IntStream.range(fromTick, toTick).mapToObj(MadeUpFall::sample).toList());
    assertThat(Hub.admin(gateway.port()).post("/api/v1/residents/ann/samples", body).statusCode())
        .isEqualTo(200);
  }

  @Test
  void aFallJustBeforeACleanStopIsStoredAndCalled() throws IOException {
    try (Gateway gateway = Gateway.start(ConfigFile.load(config("ann")))) {
      send(gateway, 0, JUST_AFTER_IMPACT);
    }
    try (Gateway gateway = Gateway.start(ConfigFile.load(config("ann")))) {
      assertThat(Hub.admin(gateway.port()).json("/api/v1/incidents").findValuesAsText("state"))
          .containsExactly("open");
      assertThat(receiver.first("fall").body()).contains("ann");
    }
  }

  @Test
  void theWearersLastPostureIsStoredAtAStopAndComparedAfterIt() throws IOException {
    try (Gateway gateway = Gateway.start(ConfigFile.load(config("ann")))) {
      send(gateway, 0, 190);
    }
    // The signal comes back with the blow, which is a sign of a fall however long the stop was.
    try (Gateway gateway = Gateway.start(ConfigFile.load(config("ann")))) {
      send(gateway, 295, 450);
      assertThat(receiver.first("fall").body()).contains("lying when it came back");
    }
  }

  @Test
  void aFallJustBeforeItsResidentIsRemovedIsCalled() throws Exception {
    try (Gateway gateway = Gateway.start(ConfigFile.load(config("ann")))) {
      gateway.rules().follow(config("ann"));
      send(gateway, 0, JUST_AFTER_IMPACT);
      config("bob");
      gateway.rules().reload().get();

      assertThat(receiver.first("fall").body()).contains("ann");
    }
  }
}
