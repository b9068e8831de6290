package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.fallgate.cli.Main;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.process.Build;
import org.fallgate.process.HubProcess;
import org.fallgate.rules.RuleFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Whatever the last release's manual shows still works, or CHANGELOG.md says what to do. */
class ReleaseContractIT {
  @TempDir static Path folder;
  @AutoClose private static HubProcess currentHub;
  private static Build release;
  private static Changelog changelog;
  private static Inside inside;
  private static JsonNode releasedApi;

  @BeforeAll
  static void surveyTheRelease() throws Exception {
    release = Build.lastRelease();
    changelog = Changelog.current();
    inside = Inside.of(release, folder);
    try (HubProcess hub = start(release)) {
      releasedApi = api(hub);
    }
    currentHub = start(Build.current());
  }

  private static HubProcess start(Build build) throws IOException {
    Path config = Files.createTempDirectory(folder, "site").resolve("hub.yaml");
    return HubProcess.start(build, Files.writeString(config, Route.CONFIG));
  }

  private static List<String> names(Path parent) throws IOException {
    try (Stream<Path> entries = Files.list(parent)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }

  private static JsonNode api(HubProcess hub) {
    return ApiSurvey.parse(hub.client().get("/api/v1/openapi.yaml").body());
  }

  private static void assertListed(List<String> breaks) {
    List<String> unlisted = changelog.unlisted(breaks);
    assertThat(unlisted)
        .withFailMessage(
            "This build breaks what the release offers. Keep it, or put each sentence under"
                + " 'Unreleased' in CHANGELOG.md, followed by the upgrade step:%n  %s.",
            String.join(".\n  ", unlisted))
        .isEmpty();
  }

  /** The samples are of each kind of offer, lest a survey that sees nothing pass. */
  private static void assertKept(Surface released, Surface current, String... samples) {
    assertThat(released.offers()).contains(samples);
    assertListed(released.brokenBy(current));
  }

  @Test
  void commandsFlagsAndConfigKeysAreKept() {
    Surface current = Surface.empty();
    CommandSurvey.addTo(current, "fallgate", new CommandLine(Main.class));
    ConfigSurvey.addTo(current, yaml -> ConfigFile.parse(yaml, folder));
    assertKept(
        inside.typed(),
        current,
        "fallgate rules check",
        "fallgate replay --preset: value quiet",
        "config key http.tls.key",
        "config key channels[](webhook).secret.env",
        "config key channels[](sia-dc09).account",
        "config key escalation[].notify",
        "config key residents[].inputs[].equals",
        "config key residents[].placement: value pocket");
  }

  @Test
  void profilesAndTheirParametersAreKept() throws IOException {
    assertKept(
        ParameterSurvey.of(release),
        ParameterSurvey.of(Build.current()),
        "parameter long_lie_s (s) of profile thresholds");
  }

  @Test
  void theFieldsOfRequestsAndAnswersAreKept() {
    Surface released = Surface.empty();
    ApiSurvey.addTo(released, releasedApi);
    Surface current = Surface.empty();
    ApiSurvey.addTo(current, api(currentHub));
    assertKept(
        released,
        current,
        "route GET /api/v1/report: parameter days",
        "route POST /api/v1/incidents/{id}/resolve: request.outcome: value hurt",
        "route GET /api/v1/status: answer.residents[].id");
  }

  @Test
  void everyRouteStillAnswersItsRoles() throws Exception {
    List<Route> routes = Route.describedBy(releasedApi);
    assertThat(routes).contains(new Route("POST", "/api/v1/residents/{id}/help", "carer"));
    List<String> breaks = new ArrayList<>();
    for (Route route : routes) {
      route.brokenOn(currentHub.client()).ifPresent(breaks::add);
    }
    assertListed(breaks);
  }

  @Test
  void aMissingRouteAndAWithdrawnRoleWouldBeNoticed() throws Exception {
    Hub hub = currentHub.client();
    assertThat(new Route("GET", "/api/v1/tea", "carer").brokenOn(hub))
        .contains("route GET /api/v1/tea is gone");
    assertThat(new Route("PUT", "/healthz", "anyone").brokenOn(hub))
        .contains("route PUT /healthz is gone");
    assertThat(new Route("GET", "/metrics", "sensor").brokenOn(hub))
        .contains("route GET /metrics now refuses the role sensor");
  }

  @Test
  void ruleEventsAndVariablesKeepTheirFieldsAndTypes() {
    assertThat(inside.reads())
        .containsKeys("event field Motion.peakG", "event field Gap.lengthS", "variable down");
    String reader =
        inside.reads().entrySet().stream()
            .filter(read -> !changelog.lists(read.getKey() + " has changed"))
            .map(Map.Entry::getValue)
            .collect(Collectors.joining("\n"));
    assertThatCode(() -> SiteRules.compile(folder, "released-events.epl", reader))
        .as("unless CHANGELOG.md says 'Event field E.F has changed' or 'Variable V has changed'")
        .doesNotThrowAnyException();
  }

  /** A site that has edited one shipped file keeps its copy through an upgrade. */
  @Test
  void aReleasedRuleFileCompilesAmongTheCurrentOnes() {
    List<String> unchanged = shipped(Build.current()).stream().map(RuleFile::text).toList();
    assertThat(shipped(release))
        .isNotEmpty()
        .filteredOn(file -> !unchanged.contains(file.text()))
        .allSatisfy(
            file ->
                assertCompiles(
                    file.name(), () -> SiteRules.compile(folder, file.name(), file.text())));
  }

  private static List<RuleFile> shipped(Build build) {
    return RuleFile.readAll(build.home().resolve("rules/default"));
  }

  @Test
  void theReleasedRecipesCompile() throws IOException {
    Path recipes = release.home().resolve("rules/examples");
    assertThat(names(recipes))
        .isNotEmpty()
        .allSatisfy(name -> assertCompiles(name, () -> SiteRules.compile(recipes.resolve(name))));
  }

  private static void assertCompiles(String name, ThrowingCallable compile) {
    String broken = "a copy of " + name + " no longer compiles";
    if (!changelog.lists(broken)) {
      assertThatCode(compile).as(broken).doesNotThrowAnyException();
    }
  }
}
