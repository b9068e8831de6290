package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.ObjLongConsumer;
import javax.net.ssl.SSLException;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.sensor.radio.Relays;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/** A running gateway, seen through its HTTP API. Any thread may call. */
public final class GatewayClient {
  /** Longer than the gateway holds a sender back when its queue is full. */
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private final String url;
  private final @Nullable String token;
  private final HttpClient http;

  /**
   * @param url such as {@code http://127.0.0.1:8080}
   * @param token the admin token; null for a gateway that has none
   */
  public GatewayClient(String url, @Nullable String token) {
    this(url, token, client().build());
  }

  /** The same for a gateway that serves this certificate. */
  GatewayClient(String url, @Nullable String token, Path certificate) {
    this(url, token, client().sslContext(OwnCertificate.trusting(certificate)).build());
  }

  private GatewayClient(String url, @Nullable String token, HttpClient http) {
    this.http = http;
    this.url = url.replaceAll("/+$", "");
    this.token = token;
    try {
      HttpRequest.newBuilder(URI.create(this.url));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(url + ": not an address; write it like http://127.0.0.1:8080");
    }
    if (token != null && !token.matches("[ -~]+")) {
      throw new BadInputException("the token is empty or not printable ASCII; copy it again");
    }
  }

  /** The same gateway, and the same threads, with a sensor's own token. */
  public GatewayClient withToken(String other) {
    return new GatewayClient(url, other, http);
  }

  /** The body of {@code GET /api/v1/status}. */
  public JsonNode status() throws IOException, InterruptedException {
    String body = call(request("/api/v1/status").build(), BodyHandlers.ofString()).body();
    try {
      return Json.read(body, JsonNode.class);
    } catch (UncheckedIOException e) {
      throw new BadInputException(url + ": this is not a Fallgate gateway; check the address");
    }
  }

  /**
   * Follows the alerts until the result is closed. The listener gets each one, and its {@link
   * System#nanoTime} of arrival, on a thread of its own.
   */
  public AlertStream follow(ObjLongConsumer<JsonNode> listener)
      throws IOException, InterruptedException {
    return new AlertStream(
        call(request("/api/v1/events").build(), BodyHandlers.ofInputStream()).body(), listener);
  }

  /** Gives an incident the verdict {@code test}, which keeps it out of the figures. */
  public void markAsTest(String incident) throws IOException, InterruptedException {
    call(
        request("/api/v1/incidents/" + incident + "/verdict")
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString("{\"verdict\": \"test\"}"))
            .build(),
        BodyHandlers.discarding());
  }

  /** What each relay hears in so many seconds. */
  public List<Relays.Scanned> scan(int seconds) throws IOException, InterruptedException {
    HttpRequest request =
        request("/api/v1/radios/scan?seconds=" + seconds)
            .POST(HttpRequest.BodyPublishers.noBody())
            .build();
    return List.of(
        Json.read(call(request, BodyHandlers.ofString()).body(), Relays.Scanned[].class));
  }

  /** Posts each packet. */
  public Link httpLink(SensorId sensor) {
    return new Link() {
      @Override
      public void connect() throws IOException, InterruptedException {
        send(List.of());
      }

      @Override
      public void send(List<Sample> samples) throws IOException, InterruptedException {
        call(
            request(path(sensor, "samples"))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(Link.message(samples).toString()))
                .build(),
            BodyHandlers.discarding());
      }
    };
  }

  /** Keeps a WebSocket open. */
  public Link webSocketLink(SensorId sensor) {
    return new WebSocketLink(this, sensor);
  }

  WebSocket openSocket(SensorId sensor, String leaf, WebSocket.Listener listener)
      throws IOException, InterruptedException {
    WebSocket.Builder socket = http.newWebSocketBuilder();
    if (token != null) {
      socket.header("Authorization", "Bearer " + token);
    }
    URI address = URI.create(url.replaceFirst("(?i)^http", "ws") + path(sensor, leaf));
    try {
      return BlockingCalls.on(socket.buildAsync(address, listener));
    } catch (IOException e) {
      if (e.getCause() instanceof WebSocketHandshakeException refused) {
        check(refused.getResponse());
      }
      throw unreachable(e);
    }
  }

  /** Throws unless the gateway took the request. */
  private void check(HttpResponse<?> response) throws IOException {
    int status = response.statusCode();
    if (status == 401 || status == 403) {
      throw new BadInputException(
          url
              + ": the token was refused; give the running gateway's http.admin_token"
              + " with --token or --config, and check FALLGATE_TOKEN");
    }
    String answer = url + ": answered " + status + " to " + response.uri().getPath();
    if (status == 404 || status == 409) {
      throw new BadInputException(answer + "; check the address and the resident's sensor type");
    }
    if (status == 429) {
      throw new IOException(answer + "; it is at one of its limits, so try again shortly");
    }
    if (status / 100 != 2) {
      throw new IOException(answer + "; see the gateway's log");
    }
  }

  IOException unreachable(Throwable cause) {
    String why = cause.getMessage() == null ? "no connection" : cause.getMessage();
    if (cause instanceof SSLException) {
      return new IOException(
          "%s: TLS failed (%s); give the gateway's --config, and restart it if http.tls has changed"
              .formatted(url, why),
          cause);
    }
    return new IOException(
        "no gateway answers at %s (%s); start it with 'fallgate run'".formatted(url, why), cause);
  }

  private <T> HttpResponse<T> call(HttpRequest request, BodyHandler<T> body)
      throws IOException, InterruptedException {
    HttpResponse<T> response;
    try {
      response = http.send(request, body);
    } catch (IOException e) {
      throw unreachable(e);
    }
    check(response);
    return response;
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path)).timeout(PATIENCE);
    return token == null ? request : request.header("Authorization", "Bearer " + token);
  }

  private static HttpClient.Builder client() {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .connectTimeout(Duration.ofSeconds(5));
  }

  private static String path(SensorId sensor, String leaf) {
    return "/api/v1/residents/%s/%s%ssensor=%s"
        .formatted(sensor.resident(), leaf, leaf.contains("?") ? "&" : "?", sensor.name());
  }
}
