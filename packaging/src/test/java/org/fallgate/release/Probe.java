package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.fallgate.process.Build;

/** Runs one of these test classes in a JVM that has a given build's classes and no other's. */
final class Probe {
  private Probe() {}

  /** Returns what the class wrote to the file that is its only argument. */
  static String run(Class<?> main, Build build, Path folder) throws Exception {
    Path out = Files.createTempFile(folder, "probe", ".out");
    Path log = Files.createTempFile(folder, "probe", ".log");
    URI tests = main.getProtectionDomain().getCodeSource().getLocation().toURI();
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dfallgate.home=" + build.home(),
                "-Dfallgate.cache=" + build.cache(),
                "-cp",
                build.jar() + File.pathSeparator + Path.of(tests),
                main.getName(),
                out.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES) && process.exitValue() == 0)
          .withFailMessage(
              "%s failed on %s:%n%s", main.getSimpleName(), build.home(), Files.readString(log))
          .isTrue();
      return Files.readString(out);
    } finally {
      process.destroyForcibly();
    }
  }
}
