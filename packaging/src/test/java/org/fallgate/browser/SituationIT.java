package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.storage.SeededHistory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The carers' page says what the hub says, and by itself only what losing the hub calls for. */
class SituationIT extends InCareHome {

  @BeforeAll
  void wearSensors() {
    home.wearSensors(3);
  }

  @Test
  void everyViewShowsTheHubsOwnWords() throws Exception {
    home.fall(1);
    try (FaultyProxy proxy = new FaultyProxy(home.gateway.url())) {
      proxy.change(
          (path, body) ->
              body.replaceAll("\"headline\":\"[^\"]*\"", "\"headline\":\"New words\"")
                  .replaceAll("\"trouble\":\\[[^]]*]", "\"trouble\":[\"New trouble\"]"));
      browser.signIn(proxy.url(), CareHome.CARER);
      browser.sees(ALARM, "Room 1", "New words", "New trouble");
      assertThat(browser.title()).startsWith("NEW WORDS: Room 1");
      browser.holds(".summary", "New words");
      browser.holds(".card[data-key=room-2]", "New words");
      browser.go("ward");
      browser.holds(".bed", "New words");
    }
  }

  @Test
  void someoneWhoHasFallenAgainIsNotShownAsUp() {

    home.fall(1);
    home.raise("recovered", 1);
    home.answer(home.fall(1), "ack");
    signIn(CareHome.CARER);
    browser.holds(".card[data-key=room-1]", "2 falls open");
    assertThat(browser.text("body")).doesNotContainIgnoringCase("up again");
  }

  @Test
  void withNoChannelNoViewSaysThatEveryoneIsAllRight() throws Exception {
    signIn(CareHome.CARER);
    browser.sees("main", ALL_FINE);
    home.edit(home.family.channel(), "channels: []\n");
    browser.sees("main", "No channel");
    assertThat(browser.text("main")).doesNotContain(ALL_FINE);
    browser.go("ward");
    browser.sees(".wall", "No channel");
    assertThat(browser.count(".ok")).isZero();
  }

  @Test
  void withHalfOfThePacketsLostNobodyIsShownAsAllRight() throws Exception {
    try (CareHome lossy =
        new CareHome(Files.createDirectory(folder.resolve("lossy")), 1, new SeededHistory())) {
      browser.signIn(lossy.gateway.url(), CareHome.CARER);
      int[] from = {0};
      Hub.patiently()
          .pollInterval(Duration.ofMillis(500))
          .untilAsserted(
              () -> {
                for (int packet = 0; packet < 50; packet++, from[0] += 20) {
                  String body = Hub.body(Alerts.standing(from[0], from[0] + 10));
                  lossy.hub.post("/api/v1/residents/room-1/samples", body);
                }
                assertThat(browser.text("main")).contains("Poor signal").doesNotContain(ALL_FINE);
              });
    }
  }

  @Test
  void aWindowOrAnArrivalThatRunsOutWhileTheHubIsAwayStillSounds() {
    home.answer(home.fall(1), "ack");
    home.answer(home.fall(2), "arrived");
    home.fall(3);
    signIn(CareHome.CARER);
    browser.sees(ALARM, "Room 3", "People are called in");
    browser.listen();
    browser.cutOff();
    browser.sees(ALARM, "No connection to the hub");
    browser.holds(".card[data-key=room-2]", "Not known");
    browser.hears(0);

    browser.skip(Duration.ofMinutes(3));
    browser.hears(1);
    browser.sees(ALARM, "Room 3", "Go and check now");
    browser.press("Silence");
    browser.hears(0);
    browser.skip(Duration.ofHours(1));
    browser.sees(".call[data-key=room-1]", "Nobody has arrived");
    browser.hears(1);
  }

  private void neverReassures(String banner) {
    browser.sees("#banners", banner);
    assertThat(browser.text("main")).doesNotContainIgnoringCase("all right").contains("Not known");
    assertThat(browser.title()).startsWith("NOT WATCHING");
  }

  @Test
  void aSilentStreamAStalledHubAndAHangingOneNeverShowAllFine() throws IOException {
    try (FaultyProxy proxy = new FaultyProxy(home.gateway.url())) {
      browser.signIn(proxy.url(), CareHome.CARER);
      browser.sees("main", ALL_FINE);
      browser.sees(".card", "All right", "Network", "Just now");

      proxy.streamSilent(true);
      proxy.change(
          (path, body) ->
              body.replace(
                  "\"healthy\":true,\"stalled\":[]",
                  "\"healthy\":false,\"stalled\":[\"detection\"]"));
      neverReassures("The hub has stopped detecting falls");
      proxy.change((path, body) -> body);
      browser.skip(Duration.ofSeconds(12));
      neverReassures("Live alerts are not arriving");
      proxy.streamSilent(false);
      browser.sees("main", ALL_FINE);

      // A fall on the stream raises the alarm even though no status or incident ever shows it.
      proxy.change((path, body) -> null);
      browser.skip(Duration.ofSeconds(8));
      neverReassures("No connection to the hub");
      home.fall(1);
      browser.sees(ALARM, "Has fallen", "No connection to the hub");
    }
  }

  @Test
  void aVisitThatWasNeverClosedCanBeClosedAndItsTimelineSaysWhatFollowed() {
    String first = home.fall(1);
    home.raise("signal_lost", 1);
    home.raise("signal_restored", 1);
    home.answer(first, "arrived");
    home.answer(home.fall(1), "resolve");
    home.raise("recovered", 1);
    signIn(CareHome.CARER);
    browser.sees(".card.unknown", "Room 1", "Not closed yet", "must be closed");
    assertThat(browser.text(".card .primary")).isEqualTo("Close");
    browser.picture("not-closed");

    browser.press("See the fall");
    browser.sees("[data-key='Who was told']", "Up again");
    browser.picture("not-closed-timeline");
    assertThat(browser.text("[data-key='Who was told']"))
        .containsSubsequence(
            "\nFall\n",
            "No signal from the sensor",
            "The sensor’s signal is back",
            "“I’m here”",
            "A later fall",
            "Up again");

    browser.press("Close");
    browser.press("Close the fall");
    browser.skip(Duration.ofSeconds(8));
    browser.go("now");
    browser.sees("main", ALL_FINE);
  }
}
