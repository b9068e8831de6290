package org.fallgate.simulator.wearable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealTimeFallIT {
  private static final String TOKEN = "the-admin-token-of-this-test";
  private static final String CONFIG =
      """
      data_dir: ./data
      http: {bind: 127.0.0.1, port: 0, admin_token: %s}
      residents:
        - {id: room-1, name: Room 1, sensor: {type: network}}
      """
          .formatted(TOKEN);

  @Test
  void aRealFallPostedInRealTimeIsWarnedOfAndThenConfirmedWithItsLead(@TempDir Path folder)
      throws Exception {
    Path file = Needs.dataset("sisfall").resolve("SisFall_dataset/SA04/F01_SA04_R01.txt");
    List<Sample> samples = Datasets.inFile(file).get(0).load().samples();
    List<JsonNode> alerts = new CopyOnWriteArrayList<>();

    try (Gateway gateway = Gateway.start(ConfigFile.parse(CONFIG, folder))) {
      GatewayClient client = new GatewayClient(gateway.url(), TOKEN);
      try (AlertStream ignored = client.follow((alert, nanos) -> alerts.add(alert));
          Link link = client.httpLink(SensorId.parse("room-1"))) {
        long start = System.nanoTime();
        for (int from = 0; from + 8 <= samples.size() && alerts.size() < 2; from += 8) {
          long due = start + (long) (samples.get(from + 7).t() * 1e9);
          TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
          link.send(samples.subList(from, from + 8));
        }
        await().atMost(Duration.ofSeconds(30)).until(() -> alerts.size() >= 2);
      }
    }

    assertThat(alerts).extracting(it -> it.get("type").asText()).startsWith("pre_impact", "fall");
    JsonNode warning = alerts.get(0);
    assertThat(warning.fieldNames())
        .toIterable()
        .contains("id", "resident", "rule", "model", "confidence");
    assertThat(Instant.parse(warning.get("time").asText())).isBefore(Instant.now());
    assertThat(warning.get("latency_ms").asDouble()).isPositive();
    assertThat(alerts.get(1).get("lead_time_ms").isNumber()).isTrue();
  }
}
