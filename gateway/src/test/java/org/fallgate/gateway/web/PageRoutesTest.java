package org.fallgate.gateway.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageRoutesTest {
  private static Gateway gateway;
  private static Hub hub;
  private static String version;

  @BeforeAll
  static void start(@TempDir Path folder) {
    String residents = "residents: [{id: room-1, sensor: {type: network}}]";
    gateway = Gateway.start(ConfigFile.parse(Hub.HTTP + residents, folder));
    hub = Hub.admin(gateway.port());
    version = hub.get("/").body().replaceFirst("(?s).*?data-version=\"(\\w+).*", "$1");
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  @Test
  void everyFileInTheFoldersIsServedAndKeptOnlyUnderItsVersion() throws IOException {
    Path page = Path.of("src/main/resources/org/fallgate/gateway/web/page");
    List<String> names;
    try (Stream<Path> files = Files.walk(page)) {
      names =
          files
              .map(file -> page.relativize(file).toString())
              .filter(name -> name.contains("/") && !name.equals("start/watchdog.js"))
              // Only the pages that the command line writes hold these.
              .filter(name -> !name.startsWith("offline/"))
              .toList();
    }
    assertThat(names).contains("start/main.js");
    for (String name : names) {
      HttpResponse<String> plain = hub.get("/page/" + name);
      HttpResponse<String> kept = hub.get("/page/" + version + "/" + name);
      assertThat(List.of(plain.statusCode(), kept.statusCode())).as(name).containsOnly(200);
      assertThat(plain.headers().allValues("Cache-Control").toString()).doesNotContain("immutable");
      assertThat(kept.headers().allValues("Cache-Control").toString()).contains("immutable");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "absent.js",
        "index.html",
        "common/absent.js",
        "..%2Fopenapi.yaml",
        "common/..%2F..%2Flink.html",
        "%2E%2E/openapi.yaml",
        "VERSION/%2E%2E/link.html",
        "VERSION/common/..%2F..%2FPageRoutes.class",
        "another/start/main.js"
      })
  void whatIsNotOfThisPageInThisVersionIsRefused(String path) {
    assertThat(hub.get("/page/" + path.replace("VERSION", version)).statusCode()).isEqualTo(404);
  }

  @Test
  void onlyTheHubsOwnScriptsMayRun() {
    assertThat(hub.get("/").headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "script-src 'self';", "require-trusted-types-for")
        .doesNotContain("unsafe");
  }

  @Test
  void anOrdinaryHubHasNoDemoRoute() {
    assertThat(hub.get("/api/v1/demo").statusCode()).isEqualTo(404);
    assertThat(hub.post("/api/v1/demo/fall", "").statusCode()).isEqualTo(404);
  }
}
