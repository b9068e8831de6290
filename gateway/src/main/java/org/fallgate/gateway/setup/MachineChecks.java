package org.fallgate.gateway.setup;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** What {@link Doctor} asks of the machine itself. */
final class MachineChecks {
  private static final long FULL_MEGABYTES = 20;

  /** No Fallgate is older, so a clock that says so was never set. */
  private static final int FIRST_YEAR = 2025;

  private MachineChecks() {}

  static Check java(String version, String architecture) {
    String text = "Java " + version + " on " + architecture;
    return List.of("amd64", "x86_64", "aarch64").contains(architecture)
        ? Check.ok("java", text)
        : Check.fail("java", text + " cannot run the models; install a 64-bit system and Java");
  }

  static Check disk(Path folder, long freeBytes, long wantedBytes) {
    String text = (freeBytes >> 20) + " MB free for " + folder;
    if (freeBytes >> 20 < FULL_MEGABYTES) {
      return Check.fail("disk", text + ", so incidents may not be stored; free some space");
    }
    return freeBytes < wantedBytes
        ? Check.warn("disk", text + "; free some space, or lower retention.max_megabytes")
        : Check.ok("disk", text);
  }

  static Check clock(ZonedDateTime now, Optional<Boolean> synchronised) {
    String text = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm VV").format(now);
    String remedy = "; connect to a network and run 'sudo timedatectl set-ntp true'";
    if (now.getYear() < FIRST_YEAR) {
      return Check.fail("clock", text + " cannot be right" + remedy);
    }
    if (synchronised.isEmpty()) {
      return Check.warn("clock", text + ", but nothing says that it is kept right" + remedy);
    }
    return synchronised.get()
        ? Check.ok("clock", text + ", synchronised")
        : Check.warn("clock", text + ", not synchronised" + remedy);
  }

  /** Empty where systemd is not running. */
  static Optional<Boolean> clockSynchronised() {
    if (!Files.isDirectory(Path.of("/run/systemd/system"))) {
      return Optional.empty();
    }
    try {
      Process ask =
          new ProcessBuilder("timedatectl", "show", "--value", "-p", "NTPSynchronized").start();
      if (ask.waitFor(5, TimeUnit.SECONDS) && ask.exitValue() == 0) {
        String answer = new String(ask.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return Optional.of(answer.strip().equals("yes"));
      }
      ask.destroyForcibly();
    } catch (IOException notInstalled) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.empty();
  }

  /** The folder itself, or the one in which it would be made. */
  static Path nearestExisting(Path path) {
    Path existing = path.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    return existing;
  }

  static boolean allows(Path path, PosixFilePermission permission) {
    try {
      return Files.getPosixFilePermissions(path).contains(permission);
    } catch (IOException | UnsupportedOperationException unknown) {
      return false;
    }
  }
}
