package org.fallgate.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The real process is killed between "I'm coming" and the time by which someone should be there.
 */
class BrokenPromiseIT {
  private static final String CARER = "token-of-the-night-shift";
  private static final String SITE =
      """
      arrive_within: 8s
      repeat_every: 1h
      carers: [{name: Night shift, token: %s}]
      residents: [{id: room-1, sensor: {type: network}, parameters: {long_lie_s: 3600}}]
      channels:
        - {id: family, type: webhook, url: "%s"}
        - {id: neighbour, type: webhook, url: "%s"}
      escalation:
        - {after: 0s, notify: [family]}
        - {after: 1h, notify: [neighbour]}
      """;

  @Test
  void theNextStepIsCalledAndTheTimelineNamesWhoAnswered(@TempDir Path folder) throws IOException {
    try (Receiver family = new Receiver();
        Receiver neighbour = new Receiver()) {
      String site = SITE.formatted(CARER, family.url("/"), neighbour.url("/"));
      Path config = Files.writeString(folder.resolve("hub.yaml"), Hub.HTTP + site);
      String incident;
      try (HubProcess hub = HubProcess.start(Build.current(), config)) {
        hub.client()
            .post(
                "/api/v1/residents/room-1/samples",
                Hub.body(Scenario.once(Step.parse("stand:1,walk:6,fall:8"), 100, 1).remaining()));
        incident = "/api/v1/incidents/" + family.first("fall").json().path("incident").asText();
        assertThat(new Hub(hub.client().port(), CARER).post(incident + "/ack", "").body())
            .contains("\"state\":\"acknowledged\"");
        hub.kill();
      }
      assertThat(neighbour.calls()).isEmpty();

      try (HubProcess hub = HubProcess.start(Build.current(), config)) {
        assertThat(neighbour.first("fall").json().path("message").asText())
            .contains("nobody has arrived");
        assertThat(family.first("not_arrived").json().path("message").asText())
            .contains("Night shift");
        JsonNode now = eventually(() -> hub.client().json(incident), it -> it.has("reopened_at"));
        assertThat(now.path("state").asText()).isEqualTo("open");
        assertThat(now.path("timeline"))
            .filteredOn(entry -> entry.path("event").asText().equals("acknowledged"))
            .extracting(entry -> entry.path("by").asText() + ": " + entry.path("carer").asText())
            .containsExactly("carer: Night shift");
      }
    }
  }
}
