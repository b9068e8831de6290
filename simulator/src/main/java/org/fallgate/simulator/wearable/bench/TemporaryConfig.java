package org.fallgate.simulator.wearable.bench;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.sensor.ble.BleDevice;

/** A temporary config and data folder for a gateway on loopback, with numbered residents. */
record TemporaryConfig(Path folder) implements Closeable {
  static final String ADDRESS = "127.0.0.1";
  private static final String RESIDENT = "room-";

  /** With network sensors. */
  static TemporaryConfig of(int residents) throws IOException {
    return write("", Collections.nCopies(residents, "{type: network}"));
  }

  static TemporaryConfig of(String busAddress, List<BleDevice> wearables) throws IOException {
    return write(
        "ble: {bus: \"" + busAddress + "\"}\n",
        wearables.stream()
            .map(
                it -> "{type: ble, address: \"%s\", codec: %s}".formatted(it.address(), it.codec()))
            .toList());
  }

  private static TemporaryConfig write(String settings, List<String> sensors) throws IOException {
    TemporaryConfig site = new TemporaryConfig(Files.createTempDirectory("fallgate-bench"));
    StringBuilder yaml = new StringBuilder(settings);
    yaml.append("http: {bind: " + ADDRESS + ", port: 0}\nresidents:\n");
    for (int i = 0; i < sensors.size(); i++) {
      yaml.append("  - {id: %s, sensor: %s}\n".formatted(resident(i), sensors.get(i)));
    }
    Files.writeString(site.config(), yaml);
    return site;
  }

  static String resident(int index) {
    return RESIDENT + (index + 1);
  }

  static int indexOf(String resident) {
    return Integer.parseInt(resident.substring(RESIDENT.length())) - 1;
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
