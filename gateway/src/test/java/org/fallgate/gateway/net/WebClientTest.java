package org.fallgate.gateway.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.PfxOptions;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.config.HttpAccess;
import org.fallgate.gateway.config.Secret;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The proxy here leads every name to the one server, so no name is ever looked up. */
class WebClientTest {
  private static final Vertx VERTX = EventLoop.create();
  private static final NetClient TUNNELS = VERTX.createNetClient();
  private static final List<String> SEEN = new CopyOnWriteArrayList<>();
  private static final String LOGIN = "Basic bWU6cHc=";
  @AutoClose private static final OutboundLoop LOOP = new OutboundLoop();

  private static HttpAccess ownAuthority;
  private static int serverPort;
  private static int proxyPort;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    File keys = folder.resolve("keys.p12").toFile();
    // In DER, since keytool takes no underscore: the names localhost and my_host.test.
    byte[] names = "\2\11localhost\2\14my_host.test".getBytes(StandardCharsets.US_ASCII);
    names[0] = names[11] = (byte) 0x82;
    List<String> keytool =
        new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/keytool"));
    keytool.addAll(List.of("-genkeypair -keyalg EC -dname CN=test -storepass secret".split(" ")));
    keytool.addAll(
        List.of(
            "-keystore",
            keys.getPath(),
            "-ext",
            "2.5.29.17=3019" + HexFormat.of().formatHex(names)));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(keys, "secret".toCharArray());
    ownAuthority = new HttpAccess(null, List.of((X509Certificate) store.getCertificate("mykey")));

    PfxOptions identity = new PfxOptions().setPath(keys.getPath()).setPassword("secret");
    serverPort =
        VERTX
            .createHttpServer(new HttpServerOptions().setSsl(true).setKeyCertOptions(identity))
            .requestHandler(request -> note(request).response().setStatusCode(204).end())
            .exceptionHandler(refusedHandshake -> {})
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
    proxyPort =
        VERTX
            .createHttpServer()
            .requestHandler(request -> proxy(note(request)))
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
  }

  private static HttpServerRequest note(HttpServerRequest request) {
    SEEN.add(
        "%s %s at %s%s"
            .formatted(
                request.method(),
                request.uri(),
                request.headers().getAll("Host"),
                LOGIN.equals(request.getHeader("Proxy-Authorization")) ? " logged in" : ""));
    return request;
  }

  private static void proxy(HttpServerRequest request) {
    if (!LOGIN.equals(request.getHeader("Proxy-Authorization"))) {
      request.response().setStatusCode(407).end();
    } else if (request.method() != HttpMethod.CONNECT) {
      request.response().setStatusCode(202).end();
    } else {
      TUNNELS
          .connect(serverPort, "127.0.0.1")
          .onSuccess(
              server ->
                  request
                      .toNetSocket()
                      .onSuccess(client -> client.pipeTo(server))
                      .onSuccess(server::pipeTo));
    }
  }

  @BeforeEach
  void forget() {
    SEEN.clear();
  }

  @AfterAll
  static void stop() {
    VERTX.close().await();
  }

  /** The status, or why there was none. */
  private static String post(String url, HttpAccess access, String proxy) {
    Proxies proxies = new Proxies(Map.of("http_proxy", proxy, "https_proxy", proxy));
    return new WebClient(LOOP, proxies)
        .<String>exchange(
            new WebRequest(new Secret(url), access, null).post("text/plain", "å"),
            (response, result) -> result.complete(String.valueOf(response.statusCode())))
        .exceptionally(Failures::describe)
        .join();
  }

  private static String proxy() {
    return "http://me:pw@127.0.0.1:" + proxyPort;
  }

  @Test
  void aPrivateAuthorityIsTrustedOnlyWhereItIsNamedAndOnlyForItsNames() {
    assertThat(post("https://localhost:" + serverPort, ownAuthority, "")).isEqualTo("204");
    assertThat(post("https://localhost:" + serverPort, HttpAccess.NONE, "")).startsWith("TLS");
    assertThat(post("https://127.0.0.1:" + serverPort, ownAuthority, "")).startsWith("TLS");
    assertThat(SEEN).containsExactly("POST / at [localhost:" + serverPort + "]");
  }

  @Test
  void plainHttpIsHandedToTheProxyWhole() {
    assertThat(post("http://my_host.test:81/å?b", HttpAccess.NONE, proxy())).isEqualTo("202");
    assertThat(SEEN)
        .containsExactly("POST http://my_host.test:81/%C3%A5?b at [my_host.test:81] logged in");
  }

  @Test
  void httpsIsTunnelledAndTheServerNeverSeesTheProxysLogin() {
    assertThat(post("https://my_host.test/hook", ownAuthority, proxy())).isEqualTo("204");
    assertThat(SEEN.get(0)).startsWith("CONNECT my_host.test:443").endsWith("logged in");
    assertThat(SEEN.get(1)).isEqualTo("POST /hook at [my_host.test]");
  }

  @Test
  void aCertificateIsCheckedThroughATunnelWithOrWithoutAnUnderscore() {
    assertThat(post("https://other_host.test/", ownAuthority, proxy())).startsWith("TLS");
    assertThat(post("https://other.test/", ownAuthority, proxy())).startsWith("TLS");
    assertThat(post("https://my_host.test/", HttpAccess.NONE, proxy())).startsWith("TLS");
  }

  @Test
  void aFailureAtTheProxyIsBlamedOnIt() throws Exception {
    assertThat(post("https://my_host.test/", ownAuthority, "127.0.0.1:" + proxyPort))
        .contains("the proxy did not let");
    assertThat(post("https://my_host.test/", ownAuthority, "127.0.0.1:" + Mosquitto.freePort()))
        .contains("cannot reach the proxy");
  }

  @Test
  void aRequestThatIsGivenUpClosesItsConnection() {
    int port =
        VERTX
            .createNetServer()
            .connectHandler(
                it -> it.handler(b -> SEEN.add("asked")).closeHandler(v -> SEEN.add("closed")))
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
    var waiting =
        new WebClient(LOOP, new Proxies(Map.of()))
            .exchange(
                new WebRequest(new Secret("http://127.0.0.1:" + port)), (answer, result) -> {});
    Hub.patiently().until(() -> SEEN.contains("asked"));
    waiting.cancel(false);
    Hub.patiently().until(() -> SEEN.contains("closed"));
  }

  @Test
  void linesSurviveAnySplitAndOneThatIsTooLong() {
    Lines lines = new Lines(4, SEEN::add);
    for (byte next : "åå\ntoo long\nb\n".getBytes(StandardCharsets.UTF_8)) {
      lines.handle(Buffer.buffer().appendByte(next));
    }
    assertThat(SEEN).containsExactly("åå", "b");
  }
}
