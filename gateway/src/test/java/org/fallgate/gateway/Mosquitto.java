package org.fallgate.gateway;

import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A real broker on a free loopback port, which keeps sessions and retained messages when stopped.
 */
public final class Mosquitto implements AutoCloseable {
  private static final String SUBSCRIBER = "subscriber";

  private final Path program = Needs.program("mosquitto");
  private final Path config;
  private final int port = freePort();
  private final MqttClientOptions login = new MqttClientOptions();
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

  /** One that lets nobody else in, but for {@link #client}. */
  public static Mosquitto withLogin(Path folder, String user, String password) throws IOException {
    String logins = "%s:%s\n%3$s:%3$s\n".formatted(user, password, SUBSCRIBER);
    Path file = Files.writeString(folder.resolve("passwords"), logins);
    String hash = Needs.program("mosquitto_passwd").toString();
    new ProcessBuilder(hash, "-U", file.toString()).start().onExit().join();
    Mosquitto broker = new Mosquitto(folder, "allow_anonymous false\npassword_file " + file + "\n");
    broker.login.setUsername(SUBSCRIBER).setPassword(SUBSCRIBER);
    return broker;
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

  /** A connected client, which lasts until the broker stops. */
  public MqttClient client() {
    Vertx vertx = EventLoop.create();
    process.onExit().thenRun(vertx::close);
    MqttClient client = MqttClient.create(vertx, login.setMaxMessageSize(1 << 20));
    client.connect(port, "127.0.0.1").await();
    return client;
  }

  /** Subscribes to every topic, so that a call has someone to take it. */
  public void takeAll() {
    Promise<Void> subscribed = Promise.promise();
    client().subscribeCompletionHandler(answer -> subscribed.tryComplete()).subscribe("#", 1);
    subscribed.future().await();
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
