package org.fallgate.simulator.ble;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A dbus-daemon of our own, on a socket in a folder that only this user can enter. */
final class PrivateBus implements AutoCloseable {
  private static final String CONFIG =
      """
      <busconfig>
        <listen>%s</listen>
        <auth>EXTERNAL</auth>
        <policy context="default">
          <allow own="*"/>
          <allow send_destination="*"/>
          <allow receive_sender="*"/>
          %s
        </policy>
      </busconfig>
      """;

  private final Path folder;
  private final Thread cleanUp = new Thread(this::remove, "dbus-clean-up");
  private volatile Process daemon;

  PrivateBus() throws IOException {
    this("");
  }

  PrivateBus(String extraPolicy) throws IOException {
    folder = Files.createTempDirectory("fallgate-bus");
    try {
      Files.writeString(folder.resolve("bus.conf"), CONFIG.formatted(address(), extraPolicy));
      daemon = launch(folder);
    } catch (IOException problem) {
      deleteFiles();
      throw problem;
    }
    Runtime.getRuntime().addShutdownHook(cleanUp);
  }

  String address() {
    return "unix:path=" + folder.resolve("bus");
  }

  void stop() {
    daemon.destroyForcibly().onExit().join();
  }

  /** Starts the daemon again, at the same address. */
  void restart() throws IOException {
    stop();
    Files.deleteIfExists(folder.resolve("bus"));
    daemon = launch(folder);
  }

  private static Process launch(Path folder) throws IOException {
    Process process;
    try {
      process =
          new ProcessBuilder(
                  "dbus-daemon",
                  "--nofork",
                  "--nosyslog",
                  "--print-address",
                  "--config-file=" + folder.resolve("bus.conf"))
              .redirectError(folder.resolve("log").toFile())
              .start();
    } catch (IOException missing) {
      throw new IOException("dbus-daemon was not found; run 'sudo apt install dbus'", missing);
    }
    try (BufferedReader output = process.inputReader()) {
      // The address is printed once the socket listens.
      if (output.readLine() == null) {
        throw new IOException(
            "dbus-daemon did not start: " + Files.readString(folder.resolve("log")).strip());
      }
    }
    return process;
  }

  private void remove() {
    stop();
    deleteFiles();
  }

  private void deleteFiles() {
    try {
      for (String name : new String[] {"bus", "bus.conf", "log"}) {
        Files.deleteIfExists(folder.resolve(name));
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
