package org.fallgate.gateway.web;

import io.vertx.core.Context;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.LoggerFactory;

/**
 * Follows the event stream while the gateway rehearses, since the code that writes to a client runs
 * only when there is one. It connects to a loopback port of its own, which asks for no token, so it
 * must be gone before a real event can be published. Not for the event loop.
 */
public final class StandInClient {
  private static final long PATIENCE_S = 5;
  private static final String REQUEST = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";

  private StandInClient() {}

  /**
   * Runs the rehearsal once: with a client if one can connect, and without if not. Returns the port
   * that was open meanwhile, or 0.
   */
  public static int during(Context loop, Events events, Runnable rehearsal) {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    HttpServerOptions options = new HttpServerOptions().setHttp2ClearTextEnabled(false);
    HttpServer server = loop.owner().createHttpServer(options);
    Promise<HttpServer> listening = Promise.promise();
    Promise<Void> joined = Promise.promise();
    Router router = Router.router(loop.owner());
    router
        .get("/")
        .handler(
            request -> {
              events.serverSent(request);
              joined.tryComplete();
            });
    server.requestHandler(router);
    loop.runOnContext(now -> server.listen(0, loopback.getHostAddress()).onComplete(listening));
    boolean rehearsed = false;
    int port = 0;
    try {
      // No time limit, or the port could open after it was closed.
      port = listening.future().await().actualPort();
      try (SocketChannel client = SocketChannel.open(new InetSocketAddress(loopback, port))) {
        client.write(StandardCharsets.US_ASCII.encode(REQUEST));
        joined.future().await(PATIENCE_S, TimeUnit.SECONDS);
        rehearsed = true;
        rehearsal.run();
      }
    } catch (IOException | TimeoutException e) {
      LoggerFactory.getLogger(StandInClient.class).debug("No client follows the rehearsal", e);
    } finally {
      // This also closes every connection to it.
      server.close().await();
    }
    if (!rehearsed) {
      rehearsal.run();
    }
    return port;
  }
}
