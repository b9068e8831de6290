package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.relay.HubAddress;
import org.fallgate.gateway.relay.Relay;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.storage.SeededHistory;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.fallgate.simulator.wearable.ble.MotionPump;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Installer, History and Report. */
class InstallerIT extends InCareHome {

  /** A4 within the margins of print.css. */
  private static final int PAPER_PX = 680;

  private static final String LONG_NAME =
      "Maria-Magdalena Featherstonehaugh-Cholmondeley of the East Wing";

  @Override
  int rooms() {
    return 4;
  }

  /** Room 4's falls, which no test erases, and one of someone who has moved out. */
  @Override
  SeededHistory past() {
    SeededHistory past = new SeededHistory();
    for (int back = 2; back < 5; back++) {
      past.add("fall", "room-4", Instant.now().minus(Duration.ofDays(back)));
      past.answered(754, "Night shift")
          .arrived(4000, "Night shift")
          .gotUp(45_296)
          .closed(46_000, "hurt", null);
      past.covered("room-4", LocalDate.now().minusDays(back), 17);
    }
    return past.add("fall", "moved-out", Instant.now().minus(Duration.ofDays(3)))
        .closed(900, null, null);
  }

  @BeforeAll
  void wearASensor() {
    home.wearSensors(1);
  }

  private void openInstaller() {
    signIn(Hub.ADMIN);
    browser.go("installer");
    browser.sees("main", "No rule error");
  }

  @Test
  void theRulesAreSeenAtWorkAndARatioIsNotDrawnAsAThreshold() {
    openInstaller();
    browser.sees("main", "Hz", "Loss", "p99", "signal-lost", "battery_low");
    String chart = ".chart[aria-label^=activityG]";
    assertThat(browser.spoken(chart))
        .contains(" against ", "burst_g")
        .doesNotContain("burst_ratio");
  }

  @Test
  void aDoubleClickSendsOneTestWhoseTickStaysUntilTheAddressChanges() throws Exception {
    openInstaller();
    browser.evaluate("document.querySelector('.channels').scrollIntoView({block: 'center'})");
    browser.tapTwice("Send a test", Duration.ofMillis(150));
    browser.sees(".channels", "Test delivered", "Last delivered");
    assertThat(home.family.taken("test")).hasSize(1);

    home.edit("Care home", "Rose Court");
    browser.sees("header", "Rose Court");
    assertThat(browser.text(".channels")).contains("Last delivered");

    home.edit("/hook", "/elsewhere");
    browser.sees(".channels", "Not known to work");
    browser.seesNo(".channels", "Test delivered");
    assertThat(browser.count(".channels .ok")).isZero();
  }

  @Test
  void packetLossCountsDropOuts() {
    signIn(Hub.ADMIN);
    browser.go("installer?resident=room-2");
    int[] from = {0};
    Hub.patiently()
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(
            () -> {
              // Three seconds in every seven arrive.
              for (int burst = 0; burst < 4; burst++, from[0] += 700) {
                String body = Hub.body(Alerts.standing(from[0], from[0] + 300));
                home.hub.post("/api/v1/residents/room-2/samples", body);
              }
              assertThat(browser.text("main")).containsPattern("Loss\n5\\d(\\.\\d)? %");
            });
  }

  @Test
  void anInstallerSeesThatRulesAreCompilingAndThatAnEditNeedsARestart() throws Exception {
    try (FaultyProxy proxy = new FaultyProxy(home.gateway.url())) {
      browser.signIn(proxy.url(), Hub.ADMIN);
      proxy.change((path, body) -> body.replace("\"compiling\":false", "\"compiling\":true"));
      browser.sees("#banners", "The rules are compiling");
      home.edit("Europe/Berlin", "Europe/Paris");
      browser.sees("#banners", "An edit needs a restart", "hub.timezone");
    }
  }

  @Test
  void holdingEnterSendsOneTestAndAFailureSaysWhy() {
    openInstaller();
    browser.tabTo("Send a test");
    browser.pressEnter();
    browser.sees(".channels", "Test delivered");
    // WebDriver cannot hold a key. A browser clicks for each repeat that the page lets pass.
    String repeat =
        """
        const key = new KeyboardEvent('keydown', {key: 'Enter', repeat: true, bubbles: true, cancelable: true});
        document.activeElement.dispatchEvent(key) && document.activeElement.click();
        return document.querySelector('.channels').textContent;
        """;
    assertThat(browser.focused()).startsWith("Send a test");
    assertThat(browser.evaluate(repeat).toString()).doesNotContain("Sending");
    assertThat(home.family.taken("test")).hasSize(1);

    home.family.answer(500);
    browser.press("Send a test");
    browser.sees(".channels", "Test failed", "500");
  }

  @Test
  void onlyAResidentWhoWasChosenGoesAlongToTheNextView() {
    openInstaller();
    assertThat(browser.text("h1")).isEqualTo("Installer: Room 1");
    browser.press("Report");
    browser.sees("h1", "Report");
    assertThat(browser.text("h1")).isEqualTo("Report: all residents");
    browser.choose("Resident", "Room 2");
    browser.press("Installer");
    browser.sees("h1", "Installer: Room 2");
  }

  @Test
  void aFormerResidentCanBePickedAndTheirFileIsNamedForThem() throws IOException {
    signIn(CareHome.CARER);
    browser.go("history");
    browser.choose("Resident", "moved-out (former)");
    browser.sees("main", "History: moved-out", "Falls\n1", "Fall: moved-out");
    assertThat(browser.text("main")).doesNotContain("no resident", "Fall: Room 4");
    browser.press("Report");
    browser.sees("main", "Report: moved-out", "Falls\n1");
    browser.press("Download CSV");
    Hub.patiently()
        .until(
            () -> {
              try (Stream<Path> files = Files.list(folder)) {
                return files.anyMatch(
                    file -> file.getFileName().toString().matches(".*moved-out.*csv"));
              }
            });
  }

  @Test
  void callsThatNobodyAnsweredAreCounted() {
    home.fall(2);
    home.answer(home.fall(3), "ack");
    signIn(CareHome.CARER);
    for (String view : List.of("history", "report")) {
      browser.go(view + "?days=2");
      browser.sees(".tiles", "Falls\n2", "Not answered\n1");
    }
  }

  @Test
  void aLongNameFitsAPhoneAWallAndPaper() throws Exception {
    home.edit("name: Room 1", "name: " + LONG_NAME);
    signIn(Hub.ADMIN);
    Map<String, String> views =
        Map.of("installer", "No rule error", "history", "Other alerts", "report", "Each resident");
    for (String view : new TreeSet<>(views.keySet()).descendingSet()) {
      browser.go(view);
      browser.sees("main", views.get(view));
      browser.screen(PAPER_PX, 1000, "light");
      browser.asOnPaper();
      fits(view + "-paper", "html, .panel, .scroll");
      browser.screen(1920, 1080, "dark");
      fits(view + "-wall", "html, .panel");
      browser.screen(320, 568, "light");
      fits(view + "-phone", "html, .panel");
    }
  }

  /** A printer lays the page out in one go, so no script may have had its turn to redraw. */
  @Test
  void aPrintedChartKeepsItsNewestDays() {
    signIn(CareHome.CARER);
    browser.go("history");
    browser.sees("main", "Other alerts");
    browser.asOnPaper();
    String cutOff =
        """
      document.querySelector('main').style.width = '%dpx';
      const right = (selector) => document.querySelector(selector).getBoundingClientRect().right;
      return right('canvas') > right('.chart');
      """;
    assertThat(browser.evaluate(cutOff.formatted(PAPER_PX))).isEqualTo(false);
  }

  private void fits(String name, String boxes) {
    String spilling =
        """
        return [...document.querySelectorAll('%s')].filter((box) => box.scrollWidth > box.clientWidth)
          .map((box) => box.ariaLabel ?? box.dataset.key ?? box.tagName).join()
        """
            .formatted(boxes);
    Hub.patiently()
        .untilAsserted(() -> assertThat(browser.evaluate(spilling)).as(name).isEqualTo(""));
    browser.picture(name);
  }

  @Test
  void aReloadKeepsTheResidentInThePickerTheHeadingAndTheData() {
    home.raise("near_fall", 1);
    home.raise("near_fall", 2);
    signIn(Hub.ADMIN);
    for (String view : List.of("installer", "history")) {
      browser.go(view);
      browser.choose("Resident", "Room 2");
      browser.reload();
      browser.sees("select", "Room 3");
      assertThat(
              browser.evaluate("return document.querySelector('select').selectedOptions[0].text"))
          .isEqualTo("Room 2");
      browser.sees("h1", "Room 2");
    }
    browser.sees("main", "Near-fall: Room 2");
    assertThat(browser.text("main")).doesNotContain("Near-fall: Room 1");

    browser.go("history?resident=room-9");
    browser.sees("main", "no resident “room-9”");
    assertThat(browser.text("main")).doesNotContain("Near-fall: ");
  }

  @Test
  void aSitesOwnAlertsAndHealthAlertsOutliveAReload() {
    signIn(CareHome.CARER);
    browser.sees("main", "Latest");
    home.raise("out_of_bed", 2);
    home.raise("battery_low", 2);
    browser.sees("main", "Out of bed: Room 2");
    browser.reload();
    browser.sees("main", "Out of bed: Room 2");
    browser.go("history?resident=room-2");
    browser.sees("main", "History: Room 2", "Out of bed: Room 2", "Battery low: Room 2");
  }

  @Test
  void theHistoryListsOnlyTheChosenPeriod() {
    home.raise("near_fall", 1, Duration.ofDays(20));
    signIn(CareHome.CARER);
    browser.go("history");
    browser.sees("main", "Per day", "Near-fall: Room 1");
    browser.choose("Period", "7 days");
    browser.sees("main", "Near-falls\n0");
    assertThat(browser.text("main")).doesNotContain("Near-fall: Room 1");
  }

  @Test
  void anAddressThatNamesNoIncidentSaysSoPlainly() {
    signIn(CareHome.CARER);
    for (String view : List.of("incident/", "incident/gone", "incident/%")) {
      browser.go("now");
      browser.sees("main", "Latest");
      browser.go(view);
      browser.sees("main", "No such incident", "See the history");
    }
  }

  @Test
  void theWalkTestShowsEachRelayAndEachWearablesLinks() throws Exception {
    Needs.program("dbus-daemon");
    BleDevice device = new BleDevice("02:00:00:00:01:01", "movesense");
    try (BluezStandIn bluez = BluezStandIn.start();
        MotionPump pump = new MotionPump()) {
      home.edit(
          yaml ->
              "relays: [{id: up, name: <Up>, token: token-of-the-relay}]\n"
                  + yaml.replaceFirst(
                      "type: network",
                      "type: ble, codec: movesense, address: '" + device.address() + "'"));
      signIn(Hub.ADMIN);
      browser.go("installer");
      browser.sees("main", "Walk test", "Relay <Up>: it is not connected");
      pump.add(bluez.add(device), Scenario.endless(Step.parse("stand:60"), 100, 1));

      try (Relay relay =
          new Relay(
              HubAddress.of(home.gateway.url(), "token-of-the-relay", null), bluez.busAddress())) {
        browser.sees("main", "Relay <Up>: working", "Links of Room 1", "-46 dBm");
        browser.picture("walk-test");
        assertThat(browser.barriers()).isEmpty();
      }
    }
  }
}
