package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.yaml.snakeyaml.Yaml;

class AccessTest {
  /** Who may use each route, besides the admin. */
  private static final List<String> TABLE =
      List.of(
          "sensor POST /api/v1/residents/{id}/samples",
          "sensor GET /api/v1/residents/{id}/stream",
          "sensor,carer POST /api/v1/residents/{id}/help",
          "sensor,carer POST /api/v1/residents/{id}/cancel",
          "sensor,carer GET /api/v1/residents/{id}/state",
          "carer POST /api/v1/residents/{id}/pause",
          "carer DELETE /api/v1/residents/{id}/pause",
          "carer POST /api/v1/residents/{id}/check",
          "carer POST /api/v1/incidents/{id}/arrived",
          "carer GET /api/v1/events",
          "carer GET /api/v1/events/ws",
          "carer GET /api/v1/status",
          "carer GET /api/v1/session",
          "carer GET /api/v1/incidents",
          "carer GET /api/v1/incidents/{id}",
          "carer POST /api/v1/incidents/{id}/ack",
          "carer POST /api/v1/incidents/{id}/resolve",
          "carer POST /api/v1/incidents/{id}/verdict",
          "carer GET /api/v1/incidents/{id}/clip",
          "carer GET /api/v1/incidents/{id}/clip.csv",
          "carer GET /api/v1/residents/{id}/history",
          "sensor GET /api/v1/resident",
          "carer GET /api/v1/residents",
          "carer GET /api/v1/alerts",
          "carer GET /api/v1/report",
          "carer GET /api/v1/report.csv",
          "carer GET /api/v1/openapi.yaml",
          "carer GET /metrics",
          "admin GET /api/v1/residents/{id}/samples",
          "admin GET /api/v1/residents/{id}/record",
          "admin GET /api/v1/residents/{id}/rules",
          "admin DELETE /api/v1/residents/{id}/data",
          "admin POST /api/v1/channels/{id}/test",
          "admin GET /api/v1/incidents/{id}/trace",
          "relay GET /api/v1/relay",
          "admin GET /api/v1/radios",
          "admin POST /api/v1/radios/scan",
          "link GET /ack/{id}/{key}",
          "link POST /ack/{id}/{key}",
          "link GET /unwatched/{id}/{key}",
          "link POST /unwatched/{id}/{key}",
          "link GET /unwatched/{id}/{key}/out",
          "link POST /unwatched/{id}/{key}/out",
          "link GET /ack/{id}/{key}/arrived",
          "link POST /ack/{id}/{key}/arrived",
          "anyone GET /healthz",
          "anyone GET /",
          "anyone GET /page/{file}",
          "anyone GET /page/{folder}/{file}",
          "anyone GET /page/{version}/{folder}/{file}");

  private static final Map<String, String> TOKENS =
      Map.of(
          "nobody",
          "",
          "admin",
          Hub.ADMIN,
          "carer",
          "carer-token-for-tests",
          "sensor",
          "sensor-token-for-room-1",
          "other sensor",
          "sensor-token-for-room-2",
          "relay",
          "token-of-the-relay");

  private static Gateway gateway;

  @BeforeAll
  static void start(@TempDir Path folder) {
    String yaml =
        """
        http: {port: 0, admin_token: admin-token-for-tests, carer_tokens: [carer-token-for-tests]}
        residents:
          - {id: room-1, sensor: {type: network, token: sensor-token-for-room-1}}
          - {id: room-2, sensor: {type: network, token: sensor-token-for-room-2}}
        relays: [{id: upstairs, token: token-of-the-relay}]
        """;
    gateway = Gateway.start(ConfigFile.parse(yaml, folder));
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }

  private static int status(int port, String method, String path, String headers)
      throws IOException {
    return Hub.statusOf(
        port, method + " " + path + " HTTP/1.1\r\nContent-Length: 0\r\n" + headers + "\r\n\r\n");
  }

  private static int status(String method, String path, String token) throws IOException {
    String header = token.isEmpty() ? "" : "\r\nAuthorization: Bearer " + token;
    return status(gateway.port(), method, path, "Host: localhost" + header);
  }

  @ParameterizedTest
  @FieldSource("TABLE")
  void eachRouteRefusesNoTokenAndTheWrongRole(String row) throws IOException {
    String[] words = row.split(" ");
    String path =
        words[2]
            .replace("{id}", "room-1")
            .replace("{key}", "wrong")
            .replace("/scan", "/scan?seconds=0")
            .replace("{folder}/{file}", "start/main.js")
            .replace("{file}", "worker.js");
    if (path.contains("{version}")) {
      String index = Hub.admin(gateway.port()).get("/").body();
      path = path.replace("{version}", index.replaceFirst("(?s).*?data-version=\"(\\w+).*", "$1"));
    }
    for (Map.Entry<String, String> holder : TOKENS.entrySet()) {
      int status = status(words[1], path, holder.getValue());
      // A route that names no resident is about the token's own.
      String who =
          words[2].contains("{id}") ? holder.getKey() : holder.getKey().replace("other ", "");
      if (words[0].equals("anyone")) {
        assertThat(status).as(who).isEqualTo(200);
      } else if (words[0].equals("link") || who.equals("nobody")) {
        assertThat(status).as(who).isEqualTo(401);
      } else if ((who.equals("admin") && !words[0].equals("relay"))
          || List.of(words[0].split(",")).contains(who)) {
        assertThat(status).as(who).isIn(200, 204, 400, 404, 426);
      } else {
        assertThat(status).as(who).isEqualTo(403);
      }
    }
  }

  @Test
  void theTableTheRouterAndTheOpenApiDescriptionAgree() {
    String yaml = Hub.admin(gateway.port()).get("/api/v1/openapi.yaml").body();
    JsonNode api = Json.tree(new Yaml().load(yaml));
    List<String> described = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : api.path("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        if (!operation.getKey().equals("parameters")) {
          String method = operation.getKey().toUpperCase(java.util.Locale.ROOT);
          described.add(
              operation.getValue().path("x-role").asText() + " " + method + " " + path.getKey());
        }
      }
    }
    assertThat(described).containsExactlyInAnyOrderElementsOf(TABLE);
    assertThat(gateway.routes())
        .containsExactlyInAnyOrderElementsOf(
            TABLE.stream().map(row -> row.split(" ", 2)[1]).toList());
    assertThat(api.findValuesAsText("$ref")).allMatch(ref -> api.at(ref.substring(1)).isObject());
  }

  @Test
  void onlyASensorsTokenWorksInAUrl() throws IOException {
    assertThat(status("GET", "/api/v1/status?token=" + Hub.ADMIN, "")).isEqualTo(401);
    assertThat(status("POST", "/api/v1/residents/room-1/samples?token=" + Hub.ADMIN, ""))
        .isIn(401, 429);
  }

  @Test
  void aRepeatedWrongTokenIsLimitedWhileRightOnesWork() throws IOException {
    List<Integer> answers = new ArrayList<>();
    while (!answers.contains(429) && answers.size() < 1000) {
      answers.add(status("GET", "/api/v1/session", "not-the-token-at-all"));
    }
    assertThat(answers).containsOnly(401, 429);
    assertThat(status("GET", "/api/v1/session", TOKENS.get("carer"))).isEqualTo(200);
  }

  @Test
  void aMalformedUrlIsTheClientsMistake() throws IOException {
    assertThat(status("GET", "/api/v1/incidents/%zz", Hub.ADMIN)).isEqualTo(400);
    assertThat(status("GET", "/api/v1/incidents?limit=%zz", Hub.ADMIN)).isEqualTo(400);
    assertThat(status("GET", "/api/v1/incidents?limit=0", Hub.ADMIN)).isEqualTo(400);
    assertThat(status("PUT", "/api/v1/incidents", Hub.ADMIN)).isEqualTo(405);
    assertThat(status("GET", "/api/v2", Hub.ADMIN)).isEqualTo(404);
  }

  @Test
  void withoutTokensOnlyThisMachinesOwnPagesAreServed(@TempDir Path folder) throws IOException {
    String yaml = "http: {port: 0}\nresidents: [{id: room-1, sensor: {type: network}}]";
    try (Gateway open = Gateway.start(ConfigFile.parse(yaml, folder))) {
      String host = "Host: 127.0.0.1:" + open.port();
      String path = "/api/v1/status";
      assertThat(status(open.port(), "GET", path, host + "\r\nOrigin: " + open.url()))
          .isEqualTo(200);
      assertThat(status(open.port(), "GET", path, host + "\r\nOrigin: http://site.test"))
          .isEqualTo(403);
      assertThat(status(open.port(), "GET", path, "Host: site.test")).isEqualTo(403);
    }
  }
}
