package org.fallgate.gateway.relay;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.UpgradeRejectedException;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.WebSocketClientOptions;
import io.vertx.core.http.WebSocketConnectOptions;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.config.Certificates;
import org.fallgate.gateway.config.Endpoint;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.net.Failures;
import org.fallgate.gateway.net.Trust;
import org.fallgate.gateway.relay.wire.Orders;
import org.jspecify.annotations.Nullable;

/**
 * Where a relay finds its hub.
 *
 * @param authorities empty for Java's trust store
 */
public record HubAddress(Endpoint url, Secret token, List<X509Certificate> authorities) {
  private static final int CONNECT_MS = 4_000;

  /** Throws {@link BadInputException} with the remedy. */
  public static HubAddress of(String url, String token, @Nullable Path caFile) {
    Endpoint hub =
        Endpoint.parse(url.strip().replaceFirst("^ws", "http"))
            .filter(
                it ->
                    it.scheme().matches("https?")
                        && it.userInfo() == null
                        && !it.target().contains("?"))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the hub's address is not one; write it like http://192.168.1.20:8080"));
    if (!token.strip().matches("[ -~]+")) {
      throw new BadInputException(
          "the token is empty or not printable ASCII; copy it from the hub's config");
    }
    List<X509Certificate> authorities = caFile == null ? List.of() : Certificates.in(caFile);
    if (caFile != null && (authorities.isEmpty() || !hub.https())) {
      throw new BadInputException(
          caFile
              + (hub.https()
                  ? ": holds no certificate; name a PEM file that does"
                  : ": is of no use with an address that is not https"));
    }
    return new HubAddress(hub, new Secret(token.strip()), authorities);
  }

  WebSocketClient client(Vertx vertx) {
    WebSocketClientOptions options =
        new WebSocketClientOptions()
            .setConnectTimeout(CONNECT_MS)
            .setClosingTimeout(0)
            .setMaxFrameSize(1 << 20)
            .setMaxMessageSize(1 << 20);
    if (url.https()) {
      options
          .setSsl(true)
          .setTrustOptions(new Trust(authorities, url.host()).options())
          .setVerifyHost(Trust.javaChecksName(url.host()));
    }
    return vertx.createWebSocketClient(options);
  }

  /** By the system's resolver, which unlike that of Vert.x knows names such as hub.local. */
  Future<WebSocket> connect(Vertx vertx, WebSocketClient client) {
    return vertx
        .executeBlocking(
            () -> new InetSocketAddress(InetAddress.getByName(url.host()), url.port()), false)
        .compose(
            server -> client.connect(request().setServer(SocketAddress.inetSocketAddress(server))));
  }

  private WebSocketConnectOptions request() {
    return new WebSocketConnectOptions()
        .setHost(url.host().replaceAll("[\\[\\]]", ""))
        .setPort(url.port())
        .setSsl(url.https())
        .setURI(url.target().replaceAll("/+$", "") + Orders.PATH)
        .setAllowOriginHeader(false)
        .setTimeout(CONNECT_MS)
        .putHeader("Authorization", "Bearer " + token.reveal());
  }

  static boolean refusesTheToken(Throwable failure) {
    return failure instanceof UpgradeRejectedException refusal
        && (refusal.getStatus() == 401 || refusal.getStatus() == 403);
  }

  static String explain(Throwable failure) {
    if (failure instanceof UpgradeRejectedException refusal) {
      return refusesTheToken(refusal)
          ? "the hub refuses the token; give one from 'relays' in its config"
          : "the hub answered " + refusal.getStatus() + "; check its address and its release";
    }
    return Failures.describe(failure)
        .replace("receiver's certificate, ca_file", "hub's certificate, --ca-file");
  }

  /** Why a relay could not join; empty if it could. Blocks for a few seconds at most. */
  public Optional<String> problem() {
    Vertx vertx = EventLoop.create();
    try {
      WebSocketClient client = client(vertx);
      Promise<WebSocket> joined = Promise.promise();
      vertx.runOnContext(now -> connect(vertx, client).onComplete(joined));
      Optional<String> problem =
          joined
              .future()
              .map(Optional.<String>empty())
              .otherwise(cause -> Optional.of(explain(cause)))
              .await();
      client.close().await();
      return problem;
    } finally {
      vertx.close().await();
    }
  }
}
