package org.fallgate.gateway.incident;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.config.Config;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices that the hub was off. A power cut gives no warning, so the hub keeps writing the time to
 * a small file, in place, which works on a full disk too. Owned by the incident thread.
 */
final class Downtime {
  static final long STAMP_EVERY_MS = 20_000;

  /** No right clock shows an earlier time. */
  private static final Instant EARLIEST = Instant.parse("2020-01-01T00:00:00Z");

  private static final Duration WORTH_TELLING = Duration.ofMinutes(2);
  private static final Logger LOG = LoggerFactory.getLogger(Downtime.class);

  private final Path file;
  private final AsyncStorage disk;
  private final Clocks clocks;
  private final long startedMs;

  /** Nothing is written until the last run's stamp has been read. */
  private CompletableFuture<?> busy = new CompletableFuture<>();

  private boolean asked;
  private Instant lastAlive = EARLIEST;
  private Duration told = Duration.ZERO;

  Downtime(Path dataDir, AsyncStorage disk, Clocks clocks) {
    file = dataDir.resolve("last-alive");
    this.disk = disk;
    this.clocks = clocks;
    startedMs = clocks.steadyMs();
  }

  void recover() {
    if (!asked) {
      asked = true;
      busy = disk.submit(storage -> read()).thenAccept(found -> lastAlive = found);
    }
  }

  private Instant read() {
    try {
      Instant stamp = Instant.ofEpochSecond(Long.parseLong(Files.readString(file).strip()));
      return stamp.isAfter(EARLIEST) ? stamp : EARLIEST;
    } catch (IOException | NumberFormatException | DateTimeException none) {
      return EARLIEST;
    }
  }

  /** This run cannot have begun before then. */
  Instant lastAlive() {
    return lastAlive;
  }

  /** Gives the disk nothing more while it has not answered. */
  void stamp() {
    if (busy.isDone()) {
      String now = String.format(Locale.ROOT, "%12d\n", clocks.now().getEpochSecond());
      busy = disk.run(storage -> write(now));
    }
  }

  private void write(String stamp) {
    try {
      Files.writeString(
          file,
          stamp,
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          StandardOpenOption.DSYNC);
    } catch (IOException e) {
      LOG.debug("Cannot write {}: {}", file, e.toString());
    }
  }

  /**
   * A sentence with the period, once. A Pi learns how long it was off only when its clock is set,
   * so ask again and again.
   */
  Optional<String> untold(Config config) {
    Instant started = Instant.ofEpochMilli(clocks.epochMsAt(startedMs));
    Duration off = Duration.between(lastAlive, started);
    if (lastAlive.equals(EARLIEST) || off.minus(told).compareTo(WORTH_TELLING) <= 0) {
      return Optional.empty();
    }
    told = off;
    return Optional.of(
        "It was off from %s to %s, and saw no fall and no call for help in that time."
            .formatted(
                MessageWording.when(lastAlive, config), MessageWording.when(started, config)));
  }
}
