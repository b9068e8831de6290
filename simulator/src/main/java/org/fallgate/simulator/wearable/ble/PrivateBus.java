package org.fallgate.simulator.wearable.ble;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A dbus-daemon of our own, which admits only this user. */
final class PrivateBus implements AutoCloseable {
  private static final String CONFIG =
      """
      <busconfig>
        <listen>%s</listen>
        <auth>EXTERNAL</auth>
        <servicedir>.</servicedir>
        <policy context="default">
          <allow own="*"/>
          <allow send_destination="*"/>
          <allow receive_sender="*"/>
          %s
        </policy>
      </busconfig>
      """;

  /**
   * Runs the daemon until our end of its input closes, as it does even if we are killed. The traps
   * come first, since we may stop the daemon the moment that it prints its address.
   */
  private static final String KEEPER =
      """
      trap 'kill $! 2>/dev/null; wait' EXIT
      trap exit INT TERM HUP
      dbus-daemon --nofork --nosyslog --print-address --config-file="$1" &
      exec >&-
      read -r line
      """;

  private static final String UNIX_PATH = "unix:path=";

  private final Path folder;
  private final Path socket;
  private final Thread cleanUp = new Thread(this::remove, "dbus-clean-up");
  private volatile Process daemon;

  PrivateBus() throws IOException {
    this(null, "");
  }

  /** Listens on the given socket, if there is one, else on one in a temporary folder. */
  PrivateBus(@Nullable Path chosenSocket, String extraPolicy) throws IOException {
    folder = Files.createTempDirectory("fallgate-bus");
    socket = chosenSocket == null ? folder.resolve("bus") : chosenSocket;
    try {
      Files.writeString(folder.resolve("bus.conf"), CONFIG.formatted(address(), extraPolicy));
      daemon = launch(folder);
    } catch (IOException problem) {
      deleteFiles();
      throw problem;
    }
    Runtime.getRuntime().addShutdownHook(cleanUp);
  }

  /** The socket that an address names, if it is absent or left from a daemon that has ended. */
  static Optional<Path> vacantSocket(String address) {
    if (!address.matches(UNIX_PATH + "[-\\w./]+")) {
      return Optional.empty();
    }
    Path socket = Path.of(address.substring(UNIX_PATH.length()));
    try {
      if (Files.readAttributes(socket, BasicFileAttributes.class).isOther()) {
        SocketChannel.open(UnixDomainSocketAddress.of(socket)).close();
      }
      return Optional.empty();
    } catch (NoSuchFileException | ConnectException vacant) {
      return Optional.of(socket);
    } catch (IOException notOurs) {
      return Optional.empty();
    }
  }

  String address() {
    return UNIX_PATH + socket;
  }

  /** Holds its config, and any service files. */
  Path folder() {
    return folder;
  }

  Duration cpu() {
    return daemon
        .descendants()
        .flatMap(process -> process.info().totalCpuDuration().stream())
        .reduce(Duration.ZERO, Duration::plus);
  }

  void stop() {
    // Asked politely, the daemon removes its socket.
    daemon.destroy();
    daemon.onExit().join();
  }

  /** Starts the daemon again, at the same address. */
  void restart() throws IOException {
    stop();
    daemon = launch(folder);
  }

  private static Process launch(Path folder) throws IOException {
    Process process =
        new ProcessBuilder("sh", "-c", KEEPER, "sh", folder.resolve("bus.conf").toString())
            .redirectError(folder.resolve("log").toFile())
            .start();
    try (BufferedReader output = process.inputReader()) {
      // The address is printed once the socket listens.
      if (output.readLine() == null) {
        process.destroy();
        throw new IOException(
            "dbus-daemon did not start (%s); if it is missing, run 'sudo apt install dbus'"
                .formatted(String.join(" ", Files.readAllLines(folder.resolve("log")))));
      }
    }
    return process;
  }

  private void remove() {
    stop();
    deleteFiles();
  }

  private void deleteFiles() {
    if (!Files.exists(folder)) {
      return;
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.deleteIfExists(file);
      }
      Files.deleteIfExists(folder);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(cleanUp);
    } catch (IllegalStateException exiting) {
      return; // The hook is already doing it.
    }
    remove();
  }
}
