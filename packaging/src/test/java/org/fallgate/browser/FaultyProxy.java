package org.fallgate.browser;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** A proxy that serves a gateway below /hub/, and can be made to go wrong. */
final class FaultyProxy implements AutoCloseable {
  private static final String PREFIX = "/hub";
  private static final List<String> PASSED_HEADERS =
      List.of("Content-Type", "Cache-Control", "Content-Security-Policy", "Service-Worker-Allowed");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
  private final String target;
  private volatile boolean streamSilent;
  private volatile BiFunction<String, String, String> change = (path, body) -> body;
  private volatile Predicate<String> cut = path -> false;

  FaultyProxy(String target) throws IOException {
    this.target = target;
    server.setExecutor(threads);
    server.createContext(PREFIX, this::pass);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + PREFIX + "/";
  }

  /** Event streams stay open, but nothing comes through them. */
  void streamSilent(boolean silent) {
    streamSilent = silent;
  }

  /** Gives each answer's body from its path and its true body; null for never answering. */
  void change(BiFunction<String, String, String> newChange) {
    change = newChange;
  }

  /** Requests for these paths never reach the gateway, and their connections are closed. */
  void cut(Predicate<String> paths) {
    cut = paths;
  }

  private void pass(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().toString().substring(PREFIX.length());
    if (cut.test(path)) {
      exchange.close();
      return;
    }
    byte[] sent = exchange.getRequestBody().readAllBytes();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(target + path))
            .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(sent));
    String token = exchange.getRequestHeaders().getFirst("Authorization");
    if (token != null) {
      request.header("Authorization", token);
    }
    HttpResponse<InputStream> answer =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofInputStream()).join();
    for (String name : PASSED_HEADERS) {
      answer
          .headers()
          .firstValue(name)
          .ifPresent(it -> exchange.getResponseHeaders().set(name, it));
    }
    try (InputStream in = answer.body()) {
      if (path.startsWith("/api/v1/events")) {
        stream(exchange, in);
        return;
      }
      String body = change.apply(path, new String(in.readAllBytes(), StandardCharsets.UTF_8));
      if (body != null) {
        exchange.sendResponseHeaders(answer.statusCode(), 0);
        exchange.getResponseBody().write(body.getBytes(StandardCharsets.UTF_8));
        exchange.close();
      }
    }
  }

  private void stream(HttpExchange exchange, InputStream in) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(200, 0);
      byte[] buffer = new byte[4096];
      for (int size = in.read(buffer); size > 0; size = in.read(buffer)) {
        exchange.getResponseBody().write(buffer, 0, streamSilent ? 0 : size);
        exchange.getResponseBody().flush();
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
