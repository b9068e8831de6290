package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Needs;
import org.fallgate.process.Build;
import org.fallgate.process.HubProcess;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a subscriber heard of a stumble and a fall from the last release, it still hears. */
class ReleasedTopicsIT {
  private static final String SITE =
      """
      residents: [{id: ann, sensor: {type: network}}]
      channels: [{id: home, type: mqtt}]
      """;

  private static final List<String> AWAITED =
      List.of(
          "topic fallgate/home/status",
          "topic fallgate/home/ann/state: field on_floor",
          "topic fallgate/home/ann/near_fall",
          "topic fallgate/home/ann/incident: field event_type",
          "topic fallgate/home/ann/alert: field incident");

  @TempDir Path folder;

  @Test
  void topicsAndTheirFieldsAreKept() throws IOException {
    Changelog changelog = Changelog.current();
    Surface released =
        listen(
            Build.lastRelease(),
            heard -> AWAITED.stream().filter(it -> !heard.offers().contains(it)).toList());
    listen(Build.current(), heard -> changelog.unlisted(released.brokenBy(heard)));
  }

  /** Fails unless there comes a time when nothing is missing. */
  private Surface listen(Build build, Function<Surface, List<String>> missing) throws IOException {
    Path site = Files.createTempDirectory(folder, "site");
    Path messages = site.resolve("messages");
    try (Mosquitto broker = new Mosquitto(site)) {
      Path config = Files.writeString(site.resolve("hub.yaml"), Hub.HTTP + broker.setting() + SITE);
      String program = Needs.program("mosquitto_sub").toString();
      String port = String.valueOf(broker.port());
      Process subscriber =
          new ProcessBuilder(program, "-h", "127.0.0.1", "-p", port, "-v", "-t", "fallgate/#")
              .redirectOutput(messages.toFile())
              .start();
      try (HubProcess hub = HubProcess.start(build, config)) {
        Hub.patiently().until(() -> Files.readString(messages).contains("online"));
        List<Step> script = Step.parse("stand:1,walk:4,stumble:16,walk:4,fall:14");
        hub.client()
            .post(
                "/api/v1/residents/ann/samples",
                Hub.body(Scenario.once(script, 100, 1).remaining()));
        Hub.patiently().untilAsserted(() -> assertThat(missing.apply(heard(messages))).isEmpty());
        return heard(messages);
      } finally {
        subscriber.destroyForcibly();
      }
    }
  }

  private static Surface heard(Path messages) throws IOException {
    Surface surface = Surface.empty();
    String text = Files.readString(messages);
    for (String line : text.substring(0, text.lastIndexOf('\n') + 1).lines().toList()) {
      String[] message = line.split(" ", 2);
      String topic = "topic " + message[0];
      surface.offer(topic);
      if (message[1].startsWith("{")) {
        Json.read(message[1], JsonNode.class)
            .fieldNames()
            .forEachRemaining(field -> surface.offer(topic + ": field " + field));
      }
    }
    return surface;
  }
}
