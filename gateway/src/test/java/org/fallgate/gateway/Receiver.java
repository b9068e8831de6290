package org.fallgate.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands in for a webhook, ntfy or a heartbeat service, on loopback. */
public final class Receiver implements AutoCloseable {
  /** As a status: never answer. */
  public static final int SILENT = 0;

  /** As a status: hang up without an answer. */
  public static final int DOWN = -1;

  public record Call(String path, Headers headers, String body, int status) {
    public JsonNode json() {
      return Json.read(body, JsonNode.class);
    }
  }

  private final HttpServer server;
  private final List<Call> calls = new CopyOnWriteArrayList<>();
  private volatile int status = 200; private volatile String answerBody = "";
  private volatile Map<String, String> headers = Map.of();

  public Receiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  private void handle(HttpExchange exchange) throws IOException {
    int answer = status;
    String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
    calls.add(
        new Call(exchange.getRequestURI().getPath(), exchange.getRequestHeaders(), body, answer));
    if (answer > 0) {
      headers.forEach(exchange.getResponseHeaders()::add);
      byte[] text = answerBody.getBytes(StandardCharsets.UTF_8);
exchange.sendResponseHeaders(answer, text.length == 0 ? -1 : text.length);
exchange.getResponseBody().write(text);
    }
    if (answer != SILENT) {
      exchange.close();
    }
  }

  public void answer(int newStatus) {
    answer(newStatus, Map.of());
  }

  public void answer(int newStatus, Map<String, String> newHeaders) {
    headers = newHeaders;
    status = newStatus;
  }

  public void answer(int newStatus, String body) { answerBody = body; answer(newStatus); }

public String url(String path) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }

  /** The line of a config that makes this the webhook "family". */
  public String channel() {
    return "channels: [{id: family, type: webhook, url: '" + url("/hook") + "'}]\n";
  }

  public List<Call> calls() {
    return calls;
  }

  /** The webhook calls of one type that were answered with success. */
  public List<Call> taken(String type) {
    return calls.stream()
        .filter(call -> call.status == 200 && call.json().path("type").asText().equals(type))
        .toList();
  }

  public Call first(String type) {
    return Hub.eventually(() -> taken(type), found -> !found.isEmpty()).get(0);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
