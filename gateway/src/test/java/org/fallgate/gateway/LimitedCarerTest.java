package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ann's daughter has a token that is good for Ann alone. Bob lives in the same home. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LimitedCarerTest {
  private static final String DAUGHTER = "daughter-token-for-tests";

  /** What she gets from each route, when it is asked about Ann and about Bob. */
  private static final List<String> TABLE =
      List.of(
          "403 403 POST /api/v1/residents/{id}/samples",
          "403 403 GET /api/v1/residents/{id}/stream",
          "403 403 GET /api/v1/resident",
          "200 403 POST /api/v1/residents/{id}/help",
          "200 403 POST /api/v1/residents/{id}/cancel",
          "200 403 GET /api/v1/residents/{id}/state",
          "200 403 POST /api/v1/residents/{id}/pause",
          "200 403 DELETE /api/v1/residents/{id}/pause",
          "200 403 GET /api/v1/residents/{id}/history",
          "200 403 GET /api/v1/residents",
          "200 403 GET /api/v1/events",
          "426 403 GET /api/v1/events/ws",
          "200 403 GET /api/v1/status",
          "200 403 GET /api/v1/session",
          "200 403 GET /api/v1/incidents",
          "200 404 GET /api/v1/incidents/{id}",
          "200 404 POST /api/v1/incidents/{id}/ack",
          "200 404 POST /api/v1/incidents/{id}/arrived",
          "200 404 POST /api/v1/incidents/{id}/resolve",
          "200 404 POST /api/v1/incidents/{id}/verdict",
          "200 404 GET /api/v1/incidents/{id}/clip",
          "200 404 GET /api/v1/incidents/{id}/clip.csv",
          "200 403 GET /api/v1/alerts",
          "200 403 POST /api/v1/residents/{id}/check",
          "200 403 GET /api/v1/report",
          "200 403 GET /api/v1/report.csv",
          "200 403 GET /api/v1/openapi.yaml",
          "200 403 GET /metrics",
          "403 403 GET /api/v1/residents/{id}/samples",
          "403 403 GET /api/v1/residents/{id}/record",
          "403 403 GET /api/v1/residents/{id}/rules",
          "403 403 GET /api/v1/incidents/{id}/trace",
          "403 403 GET /api/v1/relay",
          "403 403 GET /api/v1/radios",
          "403 403 POST /api/v1/radios/scan",
          "403 403 DELETE /api/v1/residents/{id}/data",
          "403 403 POST /api/v1/channels/{id}/test");

  private static final String HOME =
      """
      residents:
        - {id: ann, name: Ann, sensor: {type: network}}
        - {id: bob, name: Bob, notes: Bob's key is in the safe, sensor: {type: network}}
      carers: [{name: Daughter, token: %s, residents: [ann]}]
      channels:
        - {id: daughter, type: webhook, url: "%2$s", residents: [ann]}
        - {id: son-of-bob, type: webhook, url: "%2$s", residents: [bob]}
      """;

  private final Map<String, String> falls = new HashMap<>();
  private Receiver receiver;
  private RunningHub hub;
  private Hub daughter;
  private String home;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    receiver = new Receiver();
    receiver.answer(500);
    home = HOME.formatted(DAUGHTER, receiver.url("/"));
    hub = new RunningHub(folder, home);
    daughter = hub.as(DAUGHTER);
    for (String id : List.of("ann", "bob")) {
      hub.post("/api/v1/residents/" + id + "/samples", Hub.body(Alerts.standing(0, 2500)));
      hub.raise("battery_low", id);
      falls.put(id, hub.raiseAndWait("fall", id));
      Hub.patiently()
          .until(
              () ->
                  hub.admin().get("/api/v1/incidents/" + falls.get(id) + "/clip").statusCode()
                      == 200);
    }
  }

  @AfterAll
  void stop() {
    hub.close();
    receiver.close();
  }

  private HttpRequest.Builder request(String method, String path) {
    String body = "{\"for\": \"1h\", \"verdict\": \"%s\"}";
    String verdict = path.contains("resolve") ? "false" : "real";
    return daughter
        .request(path)
        .method(method, HttpRequest.BodyPublishers.ofString(body.formatted(verdict)));
  }

  private int statusAbout(String resident, String method, String route) throws IOException {
    String path =
        route.contains("{id}")
            ? route.replace("{id}", route.contains("incidents") ? falls.get(resident) : resident)
            : route + "?resident=" + resident;
    HttpResponse<InputStream> answer =
        Hub.CLIENT
            .sendAsync(request(method, path).build(), HttpResponse.BodyHandlers.ofInputStream())
            .join();
    answer.body().close();
    return answer.statusCode();
  }

  @ParameterizedTest
  @FieldSource("TABLE")
  void eachRouteServesHerOwnResidentAndNobodyElse(String row) throws IOException {
    String[] words = row.split(" ");

    assertThat(statusAbout("ann", words[2], words[3])).hasToString(words[0]);
    assertThat(statusAbout("bob", words[2], words[3])).hasToString(words[1]);

    assertThat(hub.incident(falls.get("bob")).path("state").asText()).isEqualTo("open");
    if (!words[3].contains("{id}") && !words[3].contains("events")) {
      assertThat(daughter.send(request(words[2], words[3])).body())
          .doesNotContainIgnoringCase("bob");
    }
  }

  @Test
  void theTableHasEveryRouteThatTakesAToken() {
    assertThat(hub.routes())
        .filteredOn(route -> route.matches("\\w+ /(api|metrics).*"))
        .containsExactlyInAnyOrderElementsOf(TABLE.stream().map(row -> row.substring(8)).toList());
  }

  @Test
  void listsReportsAndMetricsStillShowHerOwnResident() {
    assertThat(List.of("/api/v1/incidents", "/api/v1/alerts", "/api/v1/report.csv", "/metrics"))
        .allSatisfy(path -> assertThat(daughter.get(path).body()).contains("ann"));
    assertThat(daughter.json("/api/v1/report").path("residents")).hasSize(1);
    assertThat(daughter.json("/api/v1/status").path("channels")).hasSize(1);
  }

  @Test
  void herStreamHasNothingOfOthersAndClosesWhenHerResidentsChange() {
    try (Hub.Lines stream =
        daughter.events(daughter.request("/api/v1/events?incidents=true&after=0"))) {
      hub.raise("not_worn", "bob");
      hub.raise("not_worn", "ann");

      stream.first("not_worn");
      assertThat(stream.lines()).noneMatch(line -> line.contains("bob"));
      hub.save(home.replace("residents: [ann]}]", "residents: [bob]}]"));
      Hub.patiently().until(() -> stream.lines().stream().anyMatch(it -> it.startsWith("closed")));
    } finally {
      hub.save(home);
    }
  }

  @Test
  void aRefusedConfigNamesNobodyToHer() {
    hub.save(home.replace("residents: [ann]}]", "residents: [bobby]}]"));

    assertThat(hub.status().at("/hub/config_error/message").asText()).contains("bobby");
    assertThat(daughter.get("/api/v1/status").body()).doesNotContain("bob");
    hub.save(home);
  }

  @Test
  void sheSeesNothingOfWhoeverHadTheIdBefore(@TempDir Path folder) {
    try (RunningHub earlier = new RunningHub(folder, home.replace("name: Ann", "name: Cora"))) {
      String fall = earlier.raiseAndWait("fall", "ann");
      earlier.answer(fall, "resolve", "{\"verdict\": \"false\"}");
      earlier.raiseAndWait("battery_low", "ann");
      earlier.save(home);
      Hub her = earlier.as(DAUGHTER);

      assertThat(her.get("/api/v1/incidents/" + fall).statusCode()).isEqualTo(404);
      assertThat(List.of("incidents", "alerts", "report?name=Cora", "report.csv?name=Cora"))
          .allSatisfy(path -> assertThat(her.get("/api/v1/" + path).body()).doesNotContain("Cora"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", ""})
  void aListOfNobodyIsRefusedAndDoesNotMeanEveryone(String list, @TempDir Path folder) {
    String yaml = Hub.HTTP + home.replace("residents: [ann]}]", "residents: " + list + "}]");

    assertThatThrownBy(() -> ConfigFile.parse(yaml, folder)).hasMessageContaining("names nobody");
  }
}
