package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.cli.Cli;
import org.fallgate.cli.LabelledScenarios;
import org.fallgate.gateway.Hub;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The pages that the command line writes, opened from their files, and the admin's own. */
class PicturesIT extends InCareHome {
  private void open(String name, Object... command) {
    Path page = folder.resolve(name + ".html");
    Cli run = Cli.run(Stream.concat(Stream.of(command), Stream.of("--html", page)).toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    browser.offline(true);
    browser.open(page.toUri().toString());
  }

  @AfterEach
  void backOnline() {
    browser.offline(false);
  }

  private void assertReadable(String name) {
    for (String scheme : List.of("dark", "light")) {
      browser.screen(scheme.equals("dark") ? 360 : 1280, 1100, scheme);
      browser.picture(name + "-" + scheme);
      assertThat(browser.barriers()).isEmpty();
      assertThat(browser.is("document.documentElement.scrollWidth <= innerWidth"))
          .as(scheme)
          .isTrue();
    }
  }

  @Test
  void aReplayShowsSignalsRulesAndModelsAndZoomsAndExplainsEachAlert() {
    open("replay", "replay", "--scenario", "fall");

    browser.sees(
        "main",
        "When each rule matched",
        "confirm-plain",
        "Lead time from warning to impact: 4",
        "hard_fall_confidence");
    assertThat(browser.spoken(".chart")).contains("peakG", "impact_g 1.5");
    assertReadable("replay");
    browser.press("Warning at");
    browser.sees(".trace-side", "warn_confidence");
    browser.press("Whole recording");
    browser.sees(".controls", "0 s to 27");
    browser.press("Zoom in");
    browser.seesNo(".controls", "to 27");
  }

  @Test
  void anEvaluationLinksEachErrorToItsPictureAndKeepsNamesAsText() throws IOException {
    open("evaluate", "evaluate", LabelledScenarios.writeTo(folder.resolve("ours")));

    browser.sees(
        "main", "Confirmed", "Lead times: from", LabelledScenarios.MISSED + ": not warned");
    assertThat(browser.count("main b")).isZero();
    assertReadable("evaluate");
    browser.press("<b>missed");
    browser.sees("details[open][id^=recording]", "Labelled as a fall", "When each rule matched");
    assertThat(browser.barriers()).isEmpty();
  }

  @Test
  void aSweepDrawsTheTradeOffWithTodaysValue() throws IOException {
    open(
        "sweep",
        "sweep",
        LabelledScenarios.writeTo(folder.resolve("ours")),
        "--set",
        "fall_confidence=0,0.2,1");

    browser.sees("main", "Missed falls (up) against false falls", "(today)");
    assertReadable("sweep");
  }

  @Test
  void anIncidentsPageShowsTheSamePictureToTheAdminAlone() {
    home.hub.post(
        "/api/v1/residents/room-1/samples",
        Hub.body(Scenario.once(Step.parse("stand:2,walk:12,fall:14"), 100, 1).remaining()));
    String id =
        Hub.eventually(() -> home.hub.json("/api/v1/incidents"), it -> it.size() == 1)
            .at("/0/id")
            .asText();
    home.answer(id, "arrived");
    signIn(Hub.ADMIN);
    browser.go("incident/" + id);

    browser.sees(
        "main", "What the rules see", "When each rule matched", "Why: Fall", "40-fall.epl");
    browser.seesNo("main", "They do not raise this alert");
    browser.evaluate("document.querySelector('.trace').scrollIntoView()");
    assertReadable("incident-trace");
    signIn(CareHome.CARER);
    browser.go("incident/" + id);
    browser.sees("main", "Room 1");
    assertThat(browser.count(".trace")).isZero();
  }
}
