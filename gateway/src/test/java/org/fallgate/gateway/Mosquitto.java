package org.fallgate.gateway;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A real broker on a free loopback port, which keeps sessions and retained messages when stopped.
 */
public final class Mosquitto implements AutoCloseable {
  private final Path program = Needs.program("mosquitto");
  private final Path config;
  private final int port = freePort();
  private Process process;

  public Mosquitto(Path folder) throws IOException {
    this(folder, "");
  }

  /** {@code more} is added to the broker's config. */
  public Mosquitto(Path folder, String more) throws IOException {
    String text =
        """
        listener %d 127.0.0.1
        allow_anonymous true
        user %s
        persistence true
        persistence_location %s/
        """;
    config =
        Files.writeString(
            folder.resolve("mosquitto.conf"),
            text.formatted(port, System.getProperty("user.name"), folder) + more);
    start();
  }

  /** One that lets nobody else in. */
  public static Mosquitto withLogin(Path folder, String user, String password) throws IOException {
    Path file = Files.writeString(folder.resolve("passwords"), user + ":" + password + "\n");
    String hash = Needs.program("mosquitto_passwd").toString();
    new ProcessBuilder(hash, "-U", file.toString()).start().onExit().join();
    return new Mosquitto(folder, "allow_anonymous false\npassword_file " + file + "\n");
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public void start() throws IOException {
    Path log = config.resolveSibling("mosquitto.log");
    process =
        new ProcessBuilder(program.toString(), "-c", config.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Hub.patiently().until(() -> Files.readString(log).contains(" running"));
  }

  public int port() {
    return port;
  }

  /** The line of a config that names this broker. */
  public String setting() {
    return "mqtt: {url: 'mqtt://127.0.0.1:" + port + "'}\n";
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
