package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.fallgate.gateway.situation.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A running hub and a real broker show one situation, through a seeded day of events. */
class AgreementIT {
  private static final List<String> STEPS =
      List.of(
          "fall",
          "fall",
          "long_lie",
          "recovered",
          "help",
          "cancel",
          "pause",
          "ack",
          "ack",
          "arrived",
          "resolve",
          "resolve");

  @Test
  void theStatusTheStateTheLinkAndMqttShowTheSameSituation(@TempDir Path folder)
      throws IOException {
    String yaml =
        """
        residents: [{id: ann, name: Ann, sensor: {type: network}, parameters: {long_lie_s: 3600}}]
        channels: [{id: home, type: mqtt}]
        """;
    try (Mosquitto broker = new Mosquitto(folder);
        RunningHub hub = new RunningHub(folder, yaml + broker.setting())) {
      AtomicReference<JsonNode> retained = new AtomicReference<>(Json.object());
      broker.takeAll();
      broker
          .client()
          .publishHandler(it -> retained.set(Json.read(it.payload().toString(), JsonNode.class)))
          .subscribe("fallgate/home/ann/state", 1);
      Random random = new Random(25);
      String first = hub.raiseAndWait("fall", "ann");
      Set<String> seen = new HashSet<>();
      for (int step = 0; step < 40; step++) {
        take(hub, STEPS.get(random.nextInt(STEPS.size())));

        JsonNode situation = hub.status().at("/residents/0/situation");
        seen.add(situation.path("stage").asText());
        assertThat(hub.admin().json("/api/v1/residents/ann/state").path("situation"))
            .isEqualTo(situation);
        boolean needsSomeone = situation.path("rank").asInt() <= Stage.ATTENDED.ordinal();
        assertThat(hub.as("").get(hub.link(first)).body())
            .containsPattern(
                "<h1>"
                    + (needsSomeone
                        ? situation.path("headline").asText()
                        : "(This has been closed|Someone came)"));
        Hub.eventually(retained::get, it -> it.path("situation").equals(situation.path("stage")));
      }
      assertThat(seen).hasSizeGreaterThan(4);
    }
  }

  private static void take(RunningHub hub, String step) {
    switch (step) {
      case "fall", "long_lie", "recovered" -> hub.raiseAndWait(step, "ann");
      case "help", "cancel", "pause" ->
          hub.post("/api/v1/residents/ann/" + step, "{\"for\": \"1h\"}");
      default -> hub.answer(hub.status().at("/residents/0/care/incident").asText(), step, "");
    }
  }
}
