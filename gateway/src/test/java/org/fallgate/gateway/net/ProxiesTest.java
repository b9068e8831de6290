package org.fallgate.gateway.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.net.ProxyOptions;
import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.config.Endpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only chooses; nothing is connected to. */
class ProxiesTest {
  private static Optional<ProxyOptions> proxy(Map<String, String> environment, String url) {
    return new Proxies(environment).to(Endpoint.parse(url).orElseThrow());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                     | http://example.org      | true
          ''                     | http://localhost:9000   | false
          ''                     | http://127.0.0.2        | false
          ''                     | http://[::1]            | false
          *                      | http://example.org      | false
          'a.test, Example.org'  | http://www.example.org  | false
          .example.org           | http://example.org      | false
          *.example.org          | http://a_b.example.org  | false
          example.org            | http://badexample.org   | true
          example.org:8080       | http://example.org:8080 | false
          example.org:8080       | http://example.org      | true
          192.168.0.0/16         | http://192.168.7.9      | false
          192.168.0.0/16         | http://192.169.7.9      | true
          168.7.9                | http://192.168.7.9      | true
          fd00::/8               | http://[fd12::1]        | false
          'fd12::80,/,x/999'     | http://[fd12::80]       | false
          """)
  void noProxyExemptsDomainsPortsAndRanges(String exempt, String url, boolean proxied) {
    assertThat(proxy(Map.of("http_proxy", "proxy:3128", "no_proxy", exempt), url).isPresent())
        .isEqualTo(proxied);
  }

  @Test
  void eachSchemeHasItsOwnVariableInEitherCase() {
    Map<String, String> environment = Map.of("HTTPS_PROXY", "http://me:p%40ss+@my_proxy:3128/");
    assertThat(proxy(environment, "http://example.org")).isEmpty();
    assertThat(proxy(environment, "https://example.org").orElseThrow())
        .extracting("host", "port", "username", "password")
        .containsExactly("my_proxy", 3128, "me", "p@ss+");
  }

  @Test
  void aProxyThatCannotBeUsedIsNamedAndStopsNothing() {
    Map<String, String> environment = Map.of("https_proxy", "ftp://me:hush@proxy");
    assertThat(proxy(environment, "https://example.org")).isEmpty();
    assertThat(new Proxies(environment).problems())
        .singleElement()
        .asString()
        .startsWith("https_proxy")
        .doesNotContain("hush");
  }
}
