package org.fallgate.cli.setup;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Objects;
import java.util.stream.Collectors;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.setup.NewConfig;

/** The folder that {@code setup} writes in, and the services that go with it. */
public record Installation(Path folder, Terminal terminal) {
  /** Where the Debian package keeps its config. */
  public static final Path SYSTEM = Path.of("/etc/fallgate");

  public Path config() {
    return folder.resolve(NewConfig.FILE_NAME);
  }

  /** Empty if there is none. */
  String configText() throws IOException {
    return Files.exists(config())
        ? new String(Files.readAllBytes(config()), StandardCharsets.UTF_8)
        : "";
  }

  boolean hasEditedConfig() throws IOException {
    return Files.exists(config()) && !NewConfig.isUnedited(configText());
  }

  /** Refuses now what would fail after all the questions. */
  public void checkWritable() {
    Path there = folder.toAbsolutePath();
    while (!Files.exists(there)) {
      there = Objects.requireNonNull(there.getParent());
    }
    if (!Files.isDirectory(there) || !Files.isWritable(there)) {
      throw new BadInputException(
          folder + ": cannot write there; run 'sudo fallgate setup', or name another folder");
    }
  }

  /**
   * Whole or not at all. It keeps the owner of a file that it replaces, and is otherwise private.
   */
  void write(Path file, String text) throws IOException {
    Files.createDirectories(folder.toAbsolutePath());
    Path draft = Files.createTempFile(folder.toAbsolutePath(), ".setup", ".new");
    draft.toFile().deleteOnExit();
    Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    if (Files.exists(file)) {
      PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
      PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
      view.setOwner(old.owner());
      view.setGroup(old.group());
      view.setPermissions(
          old.permissions().stream()
              .filter(it -> !it.name().startsWith("OTHERS"))
              .collect(Collectors.toSet()));
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    terminal.say("Wrote " + file + ".");
  }

  boolean hasServices() {
    return folder.toAbsolutePath().normalize().equals(SYSTEM)
        && Files.isDirectory(Path.of("/run/systemd/system"));
  }

  void start(String service) throws IOException, InterruptedException {
    systemctl("enable", service);
    systemctl("restart", service);
    terminal.say(service + " is running, and starts with the machine.");
  }

  void stop(String service) throws IOException, InterruptedException {
    systemctl("disable", service);
    systemctl("stop", service);
  }

  private static void systemctl(String action, String service)
      throws IOException, InterruptedException {
    if (new ProcessBuilder("systemctl", "--quiet", action, service).inheritIO().start().waitFor()
        != 0) {
      throw new IOException(
          "systemctl could not %s %s; see 'journalctl -u %2$s'".formatted(action, service));
    }
  }
}
