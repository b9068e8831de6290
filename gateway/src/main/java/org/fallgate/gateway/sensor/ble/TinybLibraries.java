package org.fallgate.gateway.sensor.ble;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * A private folder that holds TinyB's bundled libraries until they are loaded. Off x86-64 it stays
 * empty, and those installed on the system are found instead.
 */
record TinybLibraries(Path folder) implements AutoCloseable {
  private static final List<String> NAMES = List.of("libtinyb.so", "libjavatinyb.so");

  static TinybLibraries unpack() throws TinybProcess.NoLibrary {
    try {
      Path folder = Files.createTempDirectory("fallgate-tinyb");
      if ("amd64".equals(System.getProperty("os.arch"))) {
        for (String name : NAMES) {
          try (InputStream library =
              TinybLibraries.class.getResourceAsStream("/native/linux/x86_64/" + name)) {
            Files.copy(library, folder.resolve(name));
          }
        }
      }
      return new TinybLibraries(folder);
    } catch (IOException problem) {
      throw new TinybProcess.NoLibrary("it could not be unpacked: " + problem.getMessage());
    }
  }

  @Override
  public void close() {
    try {
      for (String name : NAMES) {
        Files.deleteIfExists(folder.resolve(name));
      }
      Files.delete(folder);
    } catch (IOException problem) {
      LoggerFactory.getLogger(TinybLibraries.class).debug("{} was left behind", folder, problem);
    }
  }
}
