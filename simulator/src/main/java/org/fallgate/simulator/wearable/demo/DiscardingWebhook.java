package org.fallgate.simulator.wearable.demo;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;

/**
 * A webhook on loopback that takes every message and drops it, so that the demo has someone to
 * tell. It answers on a thread of its own; any thread may close it.
 */
final class DiscardingWebhook implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final HttpServer server;

  DiscardingWebhook() throws IOException {
    server = HttpServer.create(new InetSocketAddress(HOST, 0), 0);
    server.createContext("/", DiscardingWebhook::take);
    server.start();
  }

  private static void take(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
      exchange.sendResponseHeaders(200, -1);
    }
  }

  /** The line of a config that makes this a channel. */
  String yaml() {
    return "channels: [{id: pretend-family, type: webhook, url: 'http://%s:%s/'}]\n"
        .formatted(HOST, server.getAddress().getPort());
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
