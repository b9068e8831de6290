package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.Test;

/** The ways in which a tired carer or an installer could be misled by the page. */
class MisreadingIT extends InCareHome {
  private static final String PICKED =
      "return document.querySelector('select').selectedOptions[0].text";

  @Override
  int rooms() {
    return 3;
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
      assertThat(browser.evaluate(PICKED)).isEqualTo("Room 2");
      browser.sees("h1", "Room 2");
    }
    browser.sees("main", "Near-fall: Room 2");
    assertThat(browser.text("main")).doesNotContain("Near-fall: Room 1");

    browser.go("history?resident=room-9");
    browser.sees("main", "no resident “room-9”");
    assertThat(browser.text("main")).doesNotContain("Near-fall: ");
  }

  @Test
  void aDoubleTapAnswersOneResidentAndClosesNothing() {
    browser.screen(420, 640, "light");
    signIn(CareHome.CARER);
    List<String> falls = List.of(home.fall(1), home.fall(2), home.fall(3));
    browser.sees(ALARM, "Room 1", "Room 2", "Room 3");
    browser.tapTwice("I'm coming", Duration.ofMillis(1400));
    browser.seesNo(".calls", "Room 1");
    assertThat(falls).map(home::state).containsExactly("acknowledged", "open", "open");

    home.answer(falls.get(2), "ack");
    browser.seesNo(".calls", "Room 3");
    browser.tapTwice("I'm coming", Duration.ofMillis(250));
    browser.seesNo(".calls", "Room 2");
    for (String id : falls) {
      assertThat(home.state(id)).isEqualTo("acknowledged");
      assertThat(home.incident(id).has("arrived_at")).isFalse();
    }
    assertThat(browser.count("dialog[open]")).isZero();
  }

  @Test
  void anAnsweredCallKeepsItsPlaceWhileASecondTapMayCome() {
    signIn(CareHome.CARER);
    home.fall(1);
    home.fall(2);
    browser.sees(ALARM, "Room 1", "Room 2");
    // The page's clock stands still from the press on, so a slow machine changes nothing.
    browser.evaluate(
        """
        document.body.addEventListener('click', () => {
          const [steady, wall] = [performance.now(), Date.now()];
          window.running = Date.now;
          performance.now = () => steady;
          Date.now = () => wall;
        }, { capture: true, once: true });
        """);
    browser.press("I'm coming");
    browser.sees(ALARM + " .call", "Room 1", "Help is coming");

    browser.evaluate("delete performance.now; Date.now = running");
    browser.sees(ALARM + " .call", "Room 2", "Has fallen");
  }

  @Test
  void fallsOfTheSameSecondStayInTheOrderInWhichTheyHappened() throws Exception {
    String ages = "\"elapsed_seconds\":";
    try (Relay relay = new Relay(home.gateway.url())) {
      browser.signIn(relay.url(), CareHome.CARER);
      relay.change((path, body) -> body.replaceAll(ages + "\\d+", ages + 600));
      // The clock moves between any two readings, as a real one does now and then.
      browser.evaluate(
          """
          const [real, wall] = [performance.now.bind(performance), Date.now()];
          let readings = 0;
          performance.now = () => real() + ++readings / 100;
          Date.now = () => wall;
          """);
      List<String> falls = List.of(home.fall(1), home.fall(2));
      browser.sees(".call[data-key=room-1] .elapsed", "10 min");
      browser.sees(".call[data-key=room-2] .elapsed", "10 min");
      assertThat(browser.text(".calls")).containsSubsequence("Room 1", "Room 2");

      falls.forEach(id -> home.answer(id, "ack"));
      browser.seesNo(".calls", "Room");
      assertThat(browser.text(".cards")).containsSubsequence("Room 1", "Room 2");
    }
  }

  @Test
  void theFallOfAResidentWhoHasLeftTheConfigStaysUntilItIsClosed() throws Exception {
    String id = home.fall(1);
    home.edit("id: room-1,", "id: room-7,");
    try {
      signIn(CareHome.CARER);
      browser.sees(ALARM, "Room 1", "Has fallen");
      assertThat(browser.title()).startsWith("HAS FALLEN: Room 1");
      browser.press("I'm coming");
      browser.sees(".card", "Room 1", "Help is coming", "no longer in the hub's config");
      assertThat(home.state(id)).isEqualTo("acknowledged");
      browser.go("ward");
      browser.sees(".ward", "Room 1", "Help is coming");
      browser.go("now?resident=room-1");
      browser.sees(".card", "Help is coming");
      assertThat(browser.text("main")).doesNotContain("Pause", "undefined");
      home.answer(id, "resolve");
      browser.seesNo("main", "Help is coming");
    } finally {
      home.edit("", "");
    }
  }

  @Test
  void aSecondTapOnACardClosesNothing() {
    String id = home.fall(1);
    home.answer(id, "ack");
    signIn(CareHome.CARER);
    browser.sees(".card", "Help is coming");
    browser.tapTwice("I'm here", Duration.ofMillis(1400));
    Hub.patiently().until(() -> home.incident(id).has("arrived_at"));
    assertThat(home.state(id)).isEqualTo("acknowledged");
    browser.sees(".card", "Someone is there");
    assertThat(browser.count("dialog[open]")).isZero();
  }

  @Test
  void aButtonThatHasOnlyJustAppearedTakesNoPress() {
    signIn(CareHome.CARER);
    browser.evaluate(
        """
        const alarm = document.querySelector('#alarm');
        const watch = new MutationObserver(() => {
          window.pressed = alarm.querySelector('.answers button');
          if (pressed) { watch.disconnect(); pressed.click(); }
        });
        watch.observe(alarm, { childList: true });
        """);
    String id = home.fall(1);
    Hub.patiently().until(() -> (Boolean) browser.evaluate("return Boolean(window.pressed)"));
    browser.press("Silence");
    assertThat(home.state(id)).isEqualTo("open");
  }

  @Test
  void aButtonThatMovesUnderTheFingerTakesNoPress() {
    String id = home.fall(1);
    signIn(CareHome.CARER);
    browser.sees(ALARM, "Room 1");
    browser.evaluate(
        """
        addEventListener('click', () => {
          document.querySelector('#alarm').style.marginLeft = '20px';
          dispatchEvent(new Event('resize'));
        }, { capture: true, once: true });
        """);
    browser.press("I'm coming");
    browser.press("Silence");
    assertThat(home.state(id)).isEqualTo("open");
  }

  @Test
  void closingAsksHowItEndedAndCanBeUndone() {
    String id = home.fall(1);
    home.answer(id, "arrived");
    signIn(CareHome.CARER);
    browser.press("Close");
    browser.press("Close the fall");
    browser.press("Undo");
    browser.seesNo("main", "Closing in");
    assertThat(home.state(id)).isEqualTo("acknowledged");

    browser.press("Close");
    browser.press("Hurt");
    browser.press("Note");
    browser.type("Left wrist");
    browser.press("Close the fall");
    Hub.patiently().until(() -> home.state(id).equals("resolved"));
    assertThat(home.incident(id).path("outcome").asText()).isEqualTo("hurt");
    assertThat(home.incident(id).path("note").asText()).isEqualTo("Left wrist");
  }

  @Test
  void aLongLieAfterAnAnswerTakesOverTheScreenWithSound() {
    String id = home.fall(1);
    home.answer(id, "ack");
    signIn(CareHome.CARER);
    browser.sees("main", "Night shift is on the way");
    browser.listen();
    home.raise("long_lie", 1);
    browser.sees(ALARM, "Room 1", "Still down");
    browser.hears(1);
    browser.press("I'm here");
    browser.seesNo(".calls", "Room 1");
    browser.hears(0);
  }

  @Test
  void everyOverdueArrivalSoundsEvenAfterASilence() throws Exception {
    home.edit("arrive_within: 1h", "arrive_within: 2s");
    try {
      signIn(CareHome.CARER);
      browser.listen();
      String id = home.fall(1);
      for (int round = 0; round < 2; round++) {
        browser.press("Silence");
        browser.hears(0);
        home.answer(id, "ack");
        browser.hears(1);
        browser.sees(ALARM, "Nobody has arrived");
      }
    } finally {
      home.edit("", "");
    }
  }

  @Test
  void theAlarmCountsTheFallsTimesTheNewestAndPutsTheMostUrgentFirst() {
    home.fall(1);
    home.fall(2);
    home.raise("long_lie", 2);
    signIn(CareHome.CARER);
    browser.sees(ALARM + " .call", "Room 2", "Still down");
    browser.sees("#alarm-title", "2 FALLS");

    String timer = ".call[data-key=room-1] .elapsed";
    Hub.patiently().until(() -> !browser.text(timer).matches("[0-3] s ago"));
    home.fall(1);
    browser.sees(ALARM, "3 FALLS", "2 falls open");
    long firstSeconds = home.hub.resident(0).at("/incidents/0/elapsed_seconds").asLong();
    assertThat(Long.parseLong(browser.text(timer).split(" ")[0])).isLessThan(firstSeconds);
  }

  @Test
  void theAlarmSaysWhichChannelsFailAndWhichSensorsAreSilent() {
    home.family.answer(500);
    home.fall(1);
    signIn(CareHome.CARER);
    browser.sees(ALARM, "Not getting through: family", "No signal from", "Room 2");
  }

  @Test
  void theButtonsSpeakForTheCarer() {
    home.fall(1);
    signIn(CareHome.CARER);
    browser.sees(ALARM, "I'm coming", "I'm here", "Close");
    assertThat(browser.text(ALARM)).doesNotContain("m OK").contains("door 1", CareHome.NOTES);
  }

  @Test
  void aLinkShowsThePresentStateAndForgetsTheNameOnceClosed() {
    home.family.calls().clear();
    String id = home.fall(1);
    String path = URI.create(home.family.first("fall").json().path("ack_url").asText()).getPath();
    browser.open(home.gateway.url() + path);
    browser.sees("body", "Room 1", "East wing, door 1");
    assertThat(browser.text("body")).doesNotContain(CareHome.NOTES);
    assertThat(browser.evaluate("return document.querySelector('button').offsetHeight > 60"))
        .isEqualTo(true);
    assertThat(browser.barriers()).isEmpty();

    browser.press("I'm coming");
    browser.sees("body", "Help is coming", "I'm here");
    assertThat(browser.text("body")).doesNotContain("I'm coming");
    home.answer(id, "resolve");
    browser.open(home.gateway.url() + path);
    browser.sees("body", "closed");
    assertThat(browser.text("body")).doesNotContain("Room 1", "East wing");
    browser.press("I'm here");
    browser.sees("h1", "This has been closed");
    assertThat(browser.count("button")).isZero();
  }

  @Test
  void aFailedAnswerIsForgottenOnceTheFallIsAnswered() {
    String id = home.fall(1);
    signIn(CareHome.CARER);
    browser.evaluate(
        """
        const real = fetch;
        window.fetch = (url, init) => init.method === 'POST' ? Promise.reject() : real(url, init);
        """);
    browser.press("I'm coming");
    browser.sees(ALARM, "Try again");
    home.answer(id, "ack");
    browser.sees("main", "Help is coming");
    browser.seesNo("body", "Try again");
  }

  @Test
  void aDoubleClickSendsOneTestWhoseResultGoesWhenTheChannelChanges() throws Exception {
    signIn(Hub.ADMIN);
    browser.go("installer");
    browser.sees("main", "No rule error");
    browser.evaluate("document.querySelector('.channels').scrollIntoView({block: 'center'})");
    browser.tapTwice("Send a test", Duration.ofMillis(150));
    browser.sees(".channels", "Test delivered");
    assertThat(home.family.taken("test")).hasSize(1);
    home.edit("/hook", "/elsewhere");
    browser.seesNo(".channels", "Test delivered");
  }

  @Test
  void packetLossCountsDropOuts() {
    signIn(Hub.ADMIN);
    browser.go("installer");
    int[] from = {0};
    Hub.patiently()
        .pollInterval(Duration.ofSeconds(1))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              // Three seconds in every seven arrive.
              for (int burst = 0; burst < 4; burst++, from[0] += 700) {
                String body = Hub.body(Alerts.standing(from[0], from[0] + 300));
                home.hub.post("/api/v1/residents/room-1/samples", body);
              }
              assertThat(browser.text("main")).containsPattern("Loss\n5\\d(\\.\\d)? %");
            });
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
  void signingOutSignsOutEveryTab() {
    signIn(CareHome.CARER);
    browser.inAnotherTab(
        () -> {
          browser.open(home.gateway.url());
          browser.press("Sign out");
          browser.sees("main", "Sign in");
        });
    browser.sees("main", "Sign in");
  }

  @Test
  void aCarerIsToldWhyInstallerIsClosed() {
    signIn(CareHome.CARER);
    browser.go("installer");
    browser.sees("main", "needs the admin token");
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
  void anInstallerSeesThatRulesAreCompilingAndThatAnEditNeedsARestart() throws Exception {
    try (Relay relay = new Relay(home.gateway.url())) {
      browser.signIn(relay.url(), Hub.ADMIN);
      relay.change((path, body) -> body.replace("\"compiling\":false", "\"compiling\":true"));
      browser.sees("#banners", "The rules are compiling");
      home.edit("Europe/Berlin", "Europe/Paris");
      browser.sees("#banners", "An edit needs a restart", "hub.timezone");
    } finally {
      home.edit("", "");
    }
  }
}
