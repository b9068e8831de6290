package org.fallgate.simulator.wearable.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.sensor.ble.BleDevice;

/** A temporary config and data folder for a gateway on loopback, with numbered residents. */
record TemporaryConfig(Path folder, int sensorsEach) implements Closeable {
  static final String ADDRESS = "127.0.0.1";
  private static final String RESIDENT = "room-";

  /** With network sensors. */
  static TemporaryConfig of(int residents) throws IOException {
    return of(residents, 1);
  }

  static TemporaryConfig of(int sensors, int sensorsEach) throws IOException {
    return write("", Collections.nCopies(sensors, "type: network"), sensorsEach);
  }

  static String relayToken(int index) {
    return "token-of-the-relay-" + index;
  }

  static TemporaryConfig of(String busAddress, List<BleDevice> wearables, int relays)
      throws IOException {
    List<String> entries =
        IntStream.range(0, relays)
            .mapToObj(i -> "{id: r%d, token: %s}".formatted(i, relayToken(i)))
            .toList();
    return write(
        "ble: {bus: \"%s\"}\nrelays: %s\n".formatted(busAddress, entries),
        wearables.stream()
            .map(it -> "type: ble, address: \"%s\", codec: %s".formatted(it.address(), it.codec()))
            .toList(),
        1);
  }

  private static TemporaryConfig write(String settings, List<String> sensors, int sensorsEach)
      throws IOException {
    TemporaryConfig site =
        new TemporaryConfig(Files.createTempDirectory("fallgate-bench"), sensorsEach);
    StringBuilder yaml = new StringBuilder(settings);
    yaml.append("http: {bind: " + ADDRESS + ", port: 0}\nresidents:\n");
    for (int i = 0; i < sensors.size(); i++) {
      if (i % sensorsEach == 0) {
        yaml.append("  - id: %s\n    sensors:\n".formatted(site.sensor(i).resident()));
      }
      yaml.append("      - {id: %s, %s}\n".formatted(site.sensor(i).name(), sensors.get(i)));
    }
    Files.writeString(site.config(), yaml);
    return site;
  }

  SensorId sensor(int index) {
    return new SensorId(RESIDENT + (index / sensorsEach + 1), String.valueOf(index % sensorsEach));
  }

  int indexOf(JsonNode alert) {
    int resident =
        Integer.parseInt(alert.path("resident").asText().substring(RESIDENT.length())) - 1;
    return resident * sensorsEach + alert.path("sensor").asInt();
  }

  Path config() {
    return folder.resolve("fallgate.yaml");
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }
}
