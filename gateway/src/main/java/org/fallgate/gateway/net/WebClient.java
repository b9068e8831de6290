package org.fallgate.gateway.net;

import io.vertx.core.Future;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientConnection;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpConnectOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.ProxyOptions;
import io.vertx.core.net.ProxyType;
import io.vertx.core.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.fallgate.gateway.config.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * Outgoing HTTP/1.1. Each request has a connection of its own, so that no alert is written to one
 * that has silently died. It follows no redirect, which could carry a token elsewhere.
 *
 * <p>The JDK's client takes no host name with an underscore, and no proxy login for HTTPS.
 */
public final class WebClient {
  private static final int MAX_HEADER_BYTES = 64 << 10;

  private final OutboundLoop loop;
  private final Proxies proxies;

  /** Owned by the loop. */
  private final Map<Trust, HttpClientAgent> secure = new HashMap<>();

  private @Nullable HttpClientAgent plain;

  public WebClient(OutboundLoop loop, Proxies proxies) {
    this.loop = loop;
    this.proxies = proxies;
  }

  /**
   * Sends a request. {@code answered} is called on the loop once the headers have come, and is to
   * complete the result. However the result completes, the connection then closes.
   */
  public <T> CompletableFuture<T> exchange(
      WebRequest request, BiConsumer<HttpClientResponse, CompletableFuture<T>> answered) {
    return loop.start(
        result -> {
          ProxyOptions proxy = proxies.to(request.url).orElse(null);
          connect(request, proxy, result)
              .compose(connection -> connection.request(head(request, proxy)))
              .onFailure(result::completeExceptionally)
              .onSuccess(open -> send(open, request, result, answered));
        });
  }

  private static <T> void send(
      HttpClientRequest open,
      WebRequest request,
      CompletableFuture<T> result,
      BiConsumer<HttpClientResponse, CompletableFuture<T>> answered) {
    open.exceptionHandler(result::completeExceptionally);
    (request.body == null ? open.send() : open.send(request.body))
        .onFailure(result::completeExceptionally)
        .onSuccess(
            response ->
                answered.accept(response.exceptionHandler(result::completeExceptionally), result));
  }

  /** Connects as the request would, through any proxy and with any TLS, and sends nothing. */
  public CompletableFuture<Void> reach(WebRequest request) {
    return loop.start(
        result ->
            connect(request, proxies.to(request.url).orElse(null), result)
                .onComplete(connection -> result.complete(null), result::completeExceptionally));
  }

  private Future<HttpClientConnection> connect(
      WebRequest request, @Nullable ProxyOptions proxy, CompletableFuture<?> until) {
    Endpoint url = request.url;
    HttpClientAgent client = client(request);
    Future<HttpClientConnection> connected =
        proxy == null
            ? loop.connect(url.host(), url.port(), at -> client.connect(to(url).setServer(at)))
            : loop.connect(
                    proxy.getHost(), proxy.getPort(), at -> client.connect(through(proxy, at, url)))
                .recover(cause -> Future.failedFuture(blamingProxy(cause)));
    return connected
        .onSuccess(
            connection -> {
              connection.exceptionHandler(until::completeExceptionally);
              until.whenComplete((done, failure) -> loop.run(connection::close));
            })
        .compose(
            it -> until.isDone() ? Future.failedFuture("too late") : Future.succeededFuture(it));
  }

  private static Throwable blamingProxy(Throwable cause) {
    boolean unreached =
        cause instanceof UnknownHostException
            || Failures.describe(cause).equals(Failures.CANNOT_CONNECT);
    return unreached ? new Failures.ProxyUnreached() : cause;
  }

  private static HttpConnectOptions to(Endpoint url) {
    return new HttpConnectOptions().setHost(bare(url)).setPort(url.port()).setSsl(url.https());
  }

  private static String bare(Endpoint url) {
    return url.host().replaceAll("[\\[\\]]", "");
  }

  private static HttpConnectOptions through(ProxyOptions proxy, SocketAddress at, Endpoint url) {
    return forwards(proxy, url)
        ? to(url).setServer(at)
        : to(url).setProxyOptions(new ProxyOptions(proxy).setHost(at.hostAddress()));
  }

  /** Plain HTTP is handed to the proxy whole, since most allow tunnels only to port 443. */
  private static boolean forwards(ProxyOptions proxy, Endpoint url) {
    return !url.https() && proxy.getType() == ProxyType.HTTP;
  }

  private static RequestOptions head(WebRequest request, @Nullable ProxyOptions proxy) {
    Endpoint url = request.url;
    String authority = url.host() + (url.givenPort() > 0 ? ":" + url.givenPort() : "");
    RequestOptions head = new RequestOptions().setURI(url.target()).putHeader("Host", authority);
    head.setMethod(request.body == null ? HttpMethod.GET : HttpMethod.POST);
    request.headers.forEach(header -> head.putHeader(header.getKey(), header.getValue()));
    if (proxy != null && forwards(proxy, url)) {
      head.setURI("http://" + authority + url.target());
      if (proxy.getUsername() != null) {
        byte[] login =
            (proxy.getUsername() + ":" + proxy.getPassword()).getBytes(StandardCharsets.UTF_8);
        head.putHeader("Proxy-Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
      }
    }
    return head;
  }

  private HttpClientAgent client(WebRequest request) {
    HttpClientOptions options =
        new HttpClientOptions()
            .setConnectTimeout(OutboundLoop.CONNECT_MS)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    if (!request.url.https()) {
      plain = plain == null ? loop.vertx().createHttpClient(options) : plain;
      return plain;
    }
    return secure.computeIfAbsent(
        new Trust(request.authorities, request.url.host()),
        trust -> {
          options.setSsl(true).setTrustOptions(trust.options());
          return loop.vertx()
              .createHttpClient(options.setVerifyHost(Trust.javaChecksName(trust.host())));
        });
  }
}
