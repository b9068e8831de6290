package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.process.Build;
import org.fallgate.process.HubProcess;
import org.fallgate.rules.RuleFile;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whatever a site wrote for the release, be it code, a command, a config or a rule, still works.
 */
class ReleaseContractIT {
  private final Build current = Build.current();

  @TempDir Path folder;

  private static void assertNone(List<String> breaks) {
    assertThat(breaks)
        .withFailMessage(
            "This build breaks what the release offers; keep it, and add beside it:%n  %s",
            String.join("\n  ", breaks))
        .isEmpty();
  }

  @Test
  void thePublicJavaApiIsKept() throws Exception {
    JavaApi released = JavaApi.of(Build.released());
    assertThat(released.modules()).hasSize(5);
    assertNone(released.brokenBy(JavaApi.of(current)));
  }

  @Test
  void commandsFlagsConfigKeysAndRuleParametersAreKept() throws Exception {
    Surface released = surface(Build.released());
    assertThat(released.offers())
        .as("a sample of each kind, lest a survey that sees nothing pass")
        .contains(
            "command fallgate rules check",
            "flag fallgate replay --preset: value quiet",
            "config key http.tls.key",
            "config key channels[](webhook).secret.env",
            "config key escalation[].notify",
            "config key residents[].placement: value pocket",
            "parameter long_lie_s (s) of profile thresholds");
    assertNone(released.brokenBy(surface(current)));
  }

  private Surface surface(Build build) throws Exception {
    return Json.read(Probe.run(SurfaceProbe.class, build, folder), Surface.class);
  }

  @Test
  void everyRouteStillAnswersItsRole() throws Exception {
    List<Route> routes;
    try (HubProcess released = start(Build.released(), "released")) {
      routes = Route.describedBy(released.client());
    }
    assertThat(routes).contains(new Route("POST", "/api/v1/incidents/{id}/ack", "carer"));
    try (HubProcess process = start(current, "current")) {
      Hub hub = process.client();
      List<String> breaks = new ArrayList<>();
      for (Route route : routes) {
        route.brokenOn(hub).ifPresent(breaks::add);
      }
      assertNone(breaks);
    }
  }

  @Test
  void aMissingRouteAndAWithdrawnRoleWouldBeNoticed() throws Exception {
    try (HubProcess process = start(current, "current")) {
      Hub hub = process.client();
      assertThat(new Route("GET", "/api/v1/tea", "carer").brokenOn(hub))
          .contains("route GET /api/v1/tea is gone");
      assertThat(new Route("PUT", "/healthz", "anyone").brokenOn(hub))
          .contains("route PUT /healthz is gone");
      assertThat(new Route("GET", "/metrics", "sensor").brokenOn(hub))
          .contains("route GET /metrics now refuses the role sensor");
    }
  }

  private HubProcess start(Build build, String name) throws IOException {
    Path site = Files.createDirectory(folder.resolve(name));
    return HubProcess.start(build, Files.writeString(site.resolve("hub.yaml"), Route.CONFIG));
  }

  @Test
  void ruleEventsAndVariablesKeepTheirFieldsAndTypes() throws Exception {
    String reader = Probe.run(EventProbe.class, Build.released(), folder);
    assertThat(reader).contains("Motion_peakG", "Alert_impactT", "Posture_swayDegrees", "_down");
    assertThatCode(() -> SiteRules.compile(folder, "released-events.epl", reader))
        .doesNotThrowAnyException();
  }

  /** A site that has edited one shipped file keeps its copy through an upgrade. */
  @TestFactory
  Stream<DynamicTest> aReleasedRuleFileCompilesAmongTheCurrentOnes() {
    List<String> unchanged = shipped(current).stream().map(RuleFile::text).toList();
    return shipped(Build.released()).stream()
        .filter(file -> !unchanged.contains(file.text()))
        .map(
            file ->
                dynamicTest(
                    file.name(),
                    () ->
                        assertThatCode(() -> SiteRules.compile(folder, file.name(), file.text()))
                            .as("the released %s over the current rules", file.name())
                            .doesNotThrowAnyException()));
  }

  private static List<RuleFile> shipped(Build build) {
    return RuleFile.readAll(build.home().resolve("rules/default"));
  }

  @Test
  void theReleasedRecipesCompile() throws IOException {
    try (Stream<Path> recipes = Files.list(Build.released().home().resolve("rules/examples"))) {
      assertThat(recipes)
          .isNotEmpty()
          .allSatisfy(
              recipe -> assertThatCode(() -> SiteRules.compile(recipe)).doesNotThrowAnyException());
    }
  }
}
