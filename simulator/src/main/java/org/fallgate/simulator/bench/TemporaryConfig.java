package org.fallgate.simulator.bench;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary config and data folder for a gateway on loopback, with numbered residents. */
record TemporaryConfig(Path folder) implements Closeable {
  static final String ADDRESS = "127.0.0.1";
  private static final String RESIDENT = "room-";

  static TemporaryConfig of(int residents) throws IOException {
    TemporaryConfig site = new TemporaryConfig(Files.createTempDirectory("fallgate-bench"));
    StringBuilder yaml = new StringBuilder("http: {bind: " + ADDRESS + ", port: 0}\nresidents:\n");
    for (int i = 0; i < residents; i++) {
      yaml.append("  - {id: ").append(resident(i)).append(", sensor: {type: network}}\n");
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
