package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Json;
import org.fallgate.process.Build;

/**
 * What only the last release's own classes can tell. ReleaseProbe.java, among the resources, asks
 * them in a JVM that has no class of the current hub.
 *
 * @param typed its commands and config keys
 * @param reads for each event field and variable, EPL that reads it into a column of its type
 */
record Inside(Surface typed, Map<String, String> reads) {

  static Inside of(Build release, Path folder) throws Exception {
    Path out = folder.resolve("probe.json");
    Path log = folder.resolve("probe.log");
    URI tests = Inside.class.getProtectionDomain().getCodeSource().getLocation().toURI();
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dfallgate.home=" + release.home(),
                "-Dfallgate.cache=" + release.cache(),
                "-cp",
                release.jar() + File.pathSeparator + Path.of(tests),
                Path.of(Inside.class.getResource("ReleaseProbe.java").toURI()).toString(),
                out.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES) && process.exitValue() == 0)
          .withFailMessage("The probe failed on %s:%n%s", release.home(), Files.readString(log))
          .isTrue();
      return Json.read(Files.readString(out), Inside.class);
    } finally {
      process.destroyForcibly();
    }
  }
}
