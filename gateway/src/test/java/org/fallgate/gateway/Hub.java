package org.fallgate.gateway;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.fallgate.gateway.signal.Sample;

/** A client of a gateway on loopback, holding one token, or none when it is empty. */
public record Hub(int port, String token) {
  public static final String ADMIN = "admin-token-for-tests";

  /** The line of a config that this client's admin token belongs to. */
  public static final String HTTP = "http: {port: 0, admin_token: " + ADMIN + "}\n";

  /** The headers that ask for a WebSocket. */
  public static final String UPGRADE =
      "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
          + "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n";

  static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public static Hub admin(int port) {
    return new Hub(port, ADMIN);
  }

  /** Waits long enough for a machine that is busy with other things. */
  public static ConditionFactory patiently() {
    return await()
        .atMost(Duration.ofSeconds(90))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20));
  }

  public static <T> T eventually(Supplier<T> value, Predicate<T> wanted) {
    return patiently().until(value::get, wanted);
  }

  /** Reads only the status line, so that an endless stream answers like any other route. */
  static int statusOf(int port, String rawRequest) throws IOException {
    try (java.net.Socket socket = new java.net.Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write(rawRequest.getBytes(StandardCharsets.UTF_8));
      String line = new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8);
      return Integer.parseInt(line.substring(9));
    }
  }

  public static String body(List<Sample> samples) {
    List<double[]> rows =
        samples.stream()
            .map(s -> new double[] {s.t(), s.ax(), s.ay(), s.az(), s.gx(), s.gy(), s.gz()})
            .toList();
    return "{\"samples\":" + Json.write(rows) + "}";
  }

  public HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofSeconds(90));
    return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
  }

  public HttpResponse<String> send(HttpRequest.Builder request) {
    return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  public HttpResponse<String> send(String method, String path, String body) {
    return send(request(path).method(method, HttpRequest.BodyPublishers.ofString(body)));
  }

  public HttpResponse<String> post(String path, String body) {
    return send("POST", path, body);
  }

  public HttpResponse<String> get(String path) {
    return send(request(path));
  }

  public JsonNode json(String path) {
    return Json.read(get(path).body(), JsonNode.class);
  }

  /** The status of the resident at this place in the config. */
  public JsonNode resident(int index) {
    return json("/api/v1/status").path("residents").path(index);
  }

  /** Lines of an event stream, which grow until either side closes it. */
  public record Lines(List<String> lines, Stream<String> source) implements AutoCloseable {
    public List<String> field(String name) {
      return lines.stream()
          .filter(line -> line.startsWith(name + ": "))
          .map(line -> line.substring(name.length() + 2))
          .toList();
    }

    public List<JsonNode> data() {
      return field("data").stream().map(json -> Json.read(json, JsonNode.class)).toList();
    }

    public JsonNode first(String type) {
      Predicate<JsonNode> typed = alert -> alert.path("type").asText().equals(type);
      return eventually(() -> data().stream().filter(typed).toList(), all -> !all.isEmpty()).get(0);
    }

    @Override
    public void close() {
      source.close();
    }
  }

  /** Returns once the stream's headers have come. */
  public Lines events(HttpRequest.Builder request) {
    Stream<String> source =
        CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofLines()).join().body();
    List<String> lines = new CopyOnWriteArrayList<>();
    Thread reader = new Thread(() -> source.forEach(lines::add));
    reader.setDaemon(true);
    reader.setUncaughtExceptionHandler((thread, closed) -> lines.add("closed: " + closed));
    reader.start();
    return new Lines(lines, source);
  }

  public Lines events() {
    return events(request("/api/v1/events"));
  }
}
