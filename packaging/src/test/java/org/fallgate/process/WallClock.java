package org.fallgate.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.fallgate.gateway.Needs;

/** The time of day as the hub alone sees it, through libfaketime. Its steady clock stays true. */
public final class WallClock {
  private final Path file;
  private final String library;
  private Duration offset = Duration.ZERO;

  public WallClock(Path folder) throws IOException {
    file = folder.resolve("clock-offset");
    // The library's place differs between systems, and the faketime command knows it.
    String faketime = Needs.program("faketime").toString();
    Process asked =
        new ProcessBuilder(faketime, "-m", "-f", "+0", "printenv", "LD_PRELOAD").start();
    library = asked.inputReader().readLine();
    asked.onExit().join();
    step(Duration.ZERO);
  }

  /** Put before a command, gives it this clock. */
  public List<String> wrapper() {
    return List.of(
        "env",
        "LD_PRELOAD=" + library,
        "FAKETIME_TIMESTAMP_FILE=" + file,
        "FAKETIME_NO_CACHE=1",
        "FAKETIME_DONT_FAKE_MONOTONIC=1",
        // Or every timed wait in the JVM returns at once.
        "FAKETIME_FORCE_MONOTONIC_FIX=0",
        // Setting a real clock does not change the times of files.
        "NO_FAKE_STAT=1");
  }

  public void step(Duration by) throws IOException {
    offset = offset.plus(by);
    // The hub reads the file at each look at the clock, and must never find half of it.
    Path draft =
        Files.writeString(file.resolveSibling("draft"), "%+d%n".formatted(offset.toSeconds()));
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  public Instant now() {
    return Instant.now().plus(offset);
  }
}
