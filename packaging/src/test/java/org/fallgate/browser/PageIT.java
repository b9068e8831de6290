package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.fallgate.gateway.Hub;
import org.fallgate.simulator.demo.Demo;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The page in real Chromium, against a real gateway. */
class PageIT {
  private static final String ALL_FINE = "Everyone is all right";
  private static final String ALARM = "#alarm";
  private static final String CARD = ".card";

  /** How many pixels of the first chart are in the blue of its line. */
  private static final String PLOTTED_PIXELS =
      """
      const canvas = document.querySelector('.chart canvas');
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, i) => i % 4 === 0 && data[i + 2] - red > 100).length;
      """;

  @TempDir private static Path downloads;
  private static Browser browser;

  @TempDir private Path folder;

  @BeforeAll
  static void launch() {
    browser = new Browser(downloads);
  }

  @AfterEach
  void noScriptFailedAndThePolicyHeld() {
    browser.open("about:blank");
    assertThat(browser.errors()).isEmpty();
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.close();
    }
  }

  private static void signIn(String url, String token) {
    browser.signIn(url, token);
    browser.sees("main", ALL_FINE);
  }

  private static void neverReassures(String banner) {
    browser.sees("#banners", banner);
    assertThat(browser.text("main")).doesNotContainIgnoringCase("all right").contains("Not known");
    assertThat(browser.title()).startsWith("NOT WATCHING");
  }

  @Test
  void aCarerFollowsACallForHelpToTheResidentsSideAndSeesAPause() throws Exception {
    try (Home home = new Home(folder, 0)) {
      Hub hub = Hub.admin(home.gateway.port());
      signIn(home.gateway.url(), Home.CARER);
      hub.post("/api/v1/residents/room-1/pause", "{\"reason\": \"bathing\", \"for\": \"1h\"}");
      browser.sees(CARD, "Paused: bathing", "Until");

      hub.post("/api/v1/residents/room-1/help", "");
      browser.sees(ALARM, "CALL FOR HELP", "Has called for help");
      assertThat(browser.title()).startsWith("HAS CALLED FOR HELP: ");
      browser.press("I'm coming");
      browser.sees(CARD, "Help is coming");
      browser.press("I'm here");
      browser.sees(CARD, "Someone is there");

      browser.press("See the call");
      browser.sees("main", "Call for help: ", "Told family", "“I’m here”, by a carer");
      assertThat(browser.text("main"))
          .doesNotContain("Lead time", "undefined", "How it was decided");
    }
  }

  @Test
  void aCarerAnswersAFallOpensItsPlotAndLearnsThatTheHubHasGone() throws Exception {
    try (Home home = new Home(folder, 0)) {
      signIn(home.gateway.url(), Home.CARER);
      browser.sees(CARD, Home.NAME, "All right", "Network", "Just now");

      browser.listen();
      home.fall();
      browser.sees(ALARM, Home.NAME, "Has fallen", "s ago", "I'm coming");
      assertThat(browser.title()).startsWith("HAS FALLEN: " + Home.NAME);
      browser.hears(1);
      assertThat(browser.count("img[src=x]")).isZero();

      // Stray keys neither dismiss nor answer it.
      browser.type(Keys.ESCAPE, Keys.ESCAPE, Keys.ENTER, Keys.SPACE, Keys.TAB);
      assertThat(browser.focused()).startsWith("I'm coming");
      browser.pressEnter();
      browser.seesNo(ALARM, "Has fallen");
      browser.sees(CARD, "Help is coming");
      browser.hears(0);
      Hub hub = Hub.admin(home.gateway.port());
      assertThat(hub.json("/api/v1/incidents").at("/0/state").asText()).isEqualTo("acknowledged");

      browser.press("See the fall");
      browser.sees("main", "Fall: " + Home.NAME, "Told family", "by a carer", "Latency", "model");
      assertThat(browser.spoken(".chart")).contains("Warning at", "Impact at 0 s", "Confirmed at");
      Hub.patiently().until(() -> (Long) browser.evaluate(PLOTTED_PIXELS) > 500);
      browser.press("Download motion");
      String id = hub.json("/api/v1/incidents").at("/0/id").asText();
      Path saved = downloads.resolve("fall-" + id + ".csv");
      Hub.patiently().until(() -> Files.exists(saved) && Files.size(saved) > 0);
      assertThat(Files.readString(saved)).startsWith("t,ax,ay,az,gx,gy,gz\n");

      browser.press("History");
      browser.sees("main", "Falls\n1", "Fall: " + Home.NAME);
      browser.press("Fall: ");
      browser.press("False alarm");
      browser.sees("main", "Marked false by a carer");
      browser.press("Now");
      browser.sees(CARD, "Just now");
      assertThat(browser.count("main .alarm")).isZero();
      assertThat(browser.count("img[src=x]")).isZero();

      home.stop();
      neverReassures("No connection to the hub");
      try (Home again = new Home(folder, home.gateway.port())) {
        browser.sees("main", ALL_FINE);
        assertThat(browser.address()).startsWith(again.gateway.url());
      }
    }
  }

  @Test
  void aFallThatEndedInAnAmbulanceLeavesNoRedTile() throws Exception {
    try (Home home = new Home(folder, 0)) {
      Hub hub = Hub.admin(home.gateway.port());
      signIn(home.gateway.url(), Home.CARER);
      browser.go("ward");
      home.fall();
      browser.sees(".bed", "Has fallen");
      String colour = "return getComputedStyle(document.querySelector('.bed')).backgroundColor";
      Object red = browser.evaluate(colour);
      browser.press("I'm here");
      browser.sees(".bed", "Someone is there");
      assertThat(browser.evaluate(colour)).isNotEqualTo(red);

      String id = hub.json("/api/v1/incidents").at("/0/id").asText();
      hub.post("/api/v1/incidents/" + id + "/resolve", "{\"outcome\": \"ambulance\"}");
      home.switchTheSensorOff();
      hub.post("/api/v1/residents/room-1/pause", "{\"reason\": \"away\", \"for\": \"7d\"}");
      browser.sees(".bed", "Paused: away");
      assertThat(browser.count("main .alarm")).isZero();
    }
  }

  @Test
  void aSilentStreamAStalledHubAndAHangingOneNeverShowAllFine() throws Exception {
    try (Home home = new Home(folder, 0);
        Relay relay = new Relay(home.gateway.url())) {
      signIn(relay.url(), Home.CARER);
      relay.change(
          (path, body) ->
              body.replace(
                  "\"healthy\":true,\"stalled\":[]",
                  "\"healthy\":false,\"stalled\":[\"detection\"]"));
      neverReassures("The hub has stopped detecting falls");

      relay.change((path, body) -> body);
      browser.sees("main", ALL_FINE);
      relay.streamSilent(true);
      neverReassures("Live alerts are not arriving");
      relay.streamSilent(false);
      browser.sees("main", ALL_FINE);

      // A fall on the stream raises the alarm even though no status or incident ever shows it.
      relay.change((path, body) -> null);
      neverReassures("No connection to the hub");
      home.fall();
      browser.sees(ALARM, "Has fallen", "No connection to the hub");
    }
  }

  @Test
  void anInstallerSignsInSeesTheRulesAtWorkAndTestsAChannel() throws Exception {
    try (Home home = new Home(folder, 0)) {
      browser.open(home.gateway.url());
      browser.sees("main", "Sign in");
      browser.type("not-the-token-at-all", Keys.ENTER);
      browser.sees("main", "The hub does not know that token");
      browser.type(Hub.ADMIN, Keys.ENTER);
      browser.press("Installer");
      browser.sees("main", "Hz", "Loss", "p99", "signal-lost", "No rule error", "battery_low");
      assertThat(browser.spoken(".chart")).contains(" against ");

      browser.press("Send a test");
      browser.sees(".channels", "Test delivered");
      assertThat(home.family.calls()).hasSize(1);
      home.family.answer(500);
      browser.press("Send a test");
      browser.sees(".channels", "Test failed", "500");

      String addresses = "return performance.getEntries().map((entry) => entry.name).join()";
      assertThat(browser.address() + browser.evaluate(addresses))
          .contains("api/v1/status")
          .doesNotContain(Hub.ADMIN);
      browser.reload();
      browser.sees("main", "Live signals");
      browser.press("Sign out");
      browser.sees("main", "Sign in");
      assertThat(browser.evaluate("return localStorage.length + sessionStorage.length"))
          .isEqualTo(0L);
    }
  }

  @Test
  void theDemoOpensReadyToUseAndItsButtonsWork() throws Exception {
    try (Demo demo = Demo.start(new Demo.Options(0, false, null, Double.POSITIVE_INFINITY))) {
      browser.open(demo.url());
      browser.sees("body", "The motion is synthetic", "No data yet", "Sound is off");
      browser.press("Turn sound on");
      browser.seesNo("body", "Sound is off");

      // Before the first sample, so that the demo's own fall never comes.
      browser.press("Stumble");
      browser.press("Lose the sensor");
      browser.press("Bring the sensor back");
      browser.sees("#demo", "Lose the sensor");
      FutureTask<?> playing = new FutureTask<>(() -> demo.play(seen -> {}));
      new Thread(playing).start();
      browser.sees("main", ALL_FINE);
      browser.press("Lose the sensor");
      browser.sees(CARD, "No signal", "A fall would not be noticed");
      assertThat(browser.text("main")).doesNotContain(ALL_FINE);
      browser.press("Bring the sensor back");
      browser.sees(CARD, "Room 1", "All right");

      browser.press("Stumble");
      browser.sees("main", "Near-fall: Room 1");
      browser.press("Fall");
      browser.sees(ALARM, "Room 1 (synthetic)");
      browser.press("I'm here");
      browser.seesNo(ALARM, "Room 1");
      browser.press("Fall: Room 1");
      browser.sees("main", "Someone is there", "Told pretend-family");

      browser.press("Answer, then nobody comes");
      browser.press("Now");
      browser.sees(".card[data-key=room-3]", "Help is coming", "due by");
      browser.press("Call for help");
      browser.sees(ALARM, "Room 2 (synthetic)", "Has called for help");
      demo.stop();
      playing.get();
    }
  }

  @Test
  void anOrdinaryHubServesOnlyThePagesFilesAndNoDemoRoute() throws Exception {
    try (Home home = new Home(folder, 0)) {
      Hub hub = Hub.admin(home.gateway.port());
      HttpResponse<String> page = hub.get("/");
      assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("default-src 'none'", "script-src 'self';", "require-trusted-types-for")
          .doesNotContain("unsafe");
      assertThat(hub.get("/page/absent.js").statusCode()).isEqualTo(404);
      assertThat(hub.get("/page/..%2Fopenapi.yaml").statusCode()).isEqualTo(404);
      assertThat(hub.get("/api/v1/demo").statusCode()).isEqualTo(404);
      assertThat(hub.post("/api/v1/demo/fall", "").statusCode()).isEqualTo(404);
    }
  }
}
