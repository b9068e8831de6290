package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.time.Duration;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.storage.SeededHistory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The carers' page says what the hub says, and by itself only what losing the hub calls for. */
class SituationIT extends InCareHome {
  private static final String ALL_FINE = "Everyone is all right";

  @Override
  int rooms() {
    return 3;
  }

  @BeforeAll
  void wearSensors() {
    home.wearSensors(3);
  }

  private JsonNode situation(int room) {
    return home.hub.resident(room - 1).path("situation");
  }

  @Test
  void everyViewShowsTheHubsOwnWords() throws Exception {
    home.fall(1);
    try (Relay relay = new Relay(home.gateway.url())) {
      relay.change(
          (path, body) ->
              body.replaceAll("\"headline\":\"[^\"]*\"", "\"headline\":\"New words\"")
                  .replaceAll("\"trouble\":\\[[^]]*]", "\"trouble\":[\"New trouble\"]"));
      browser.signIn(relay.url(), CareHome.CARER);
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
    home.fall(3);
    home.raise("recovered", 3);
    home.answer(home.fall(3), "ack");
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
    try {
      browser.sees("main", "No channel");
      assertThat(browser.text("main")).doesNotContain(ALL_FINE);
      browser.go("ward");
      browser.sees(".wall", "No channel");
      assertThat(browser.count(".ok")).isZero();
    } finally {
      home.edit("", "");
    }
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
  void aLongLieThatNobodyHasAnsweredComesBeforeOneThatIsAnswered() {
    home.answer(home.fall(1), "ack");
    home.raise("long_lie", 1);
    home.fall(2);
    home.raise("long_lie", 2);
    signIn(CareHome.CARER);
    browser.sees(".call[data-key=room-1]", "Still down");
    browser.sees(".call[data-key=room-2]", "Still down");
    assertThat(browser.text(".calls")).containsSubsequence("Room 2", "Room 1");
  }

  @Test
  void aSecondAnswerAtALongLieIsRecordedAndEndsTheAlarmOnEveryScreen() {
    String id = home.fall(1);
    home.answer(id, "ack");
    home.raise("long_lie", 1);
    signIn(Hub.ADMIN);
    browser.press("I'm coming");
    browser.seesNo(".calls", "Room 1");
    browser.reload();
    browser.go("incident/" + id);
    browser.sees("main", "“I’m coming”, by Night shift", "“I’m coming”, with the admin token");
    assertThat(browser.count("dialog[open]")).isZero();
    assertThat(situation(1).path("alarm").asBoolean()).isFalse();
  }

  @Test
  void aWindowOrAnArrivalThatRunsOutWhileTheHubIsAwayStillSounds() {
    home.answer(home.fall(1), "ack");
    home.answer(home.fall(2), "arrived");
    home.fall(3);
    signIn(CareHome.CARER);
    browser.sees(ALARM, "Room 3", "People are called in");
    browser.listen();
    browser.evaluate(
        """
        window.fetch = () => Promise.reject();
        const now = Date.now;
        window.aheadMs = 0;
        Date.now = () => now() + aheadMs;
        """);
    browser.sees(ALARM, "No connection to the hub");
    browser.holds(".card[data-key=room-2]", "Not known");
    browser.hears(0);

    browser.evaluate("aheadMs = 3 * 60_000");
    browser.hears(1);
    browser.sees(ALARM, "Room 3", "Go and check now");
    browser.press("Silence");
    browser.hears(0);
    browser.evaluate("aheadMs = 62 * 60_000");
    browser.sees(".call[data-key=room-1]", "Nobody has arrived");
    browser.hears(1);
  }

  @Test
  void aLimitedCarerSeesAndAnswersOnlyTheirOwnResident() throws Exception {
    home.edit(CareHome.CARER, CareHome.CARER + ", residents: [room-2]");
    try {
      home.fall(1);
      String id = home.fall(2);
      signIn(CareHome.CARER);
      browser.press("I'm coming");
      browser.sees(".card", "Room 2", "Help is coming");
      browser.sees("main", "Latest", "Fall: Room 2");
      String[][] views = {
        {"now", "Latest"},
        {"ward", "Help is coming"},
        {"history", "Fall: Room 2"},
        {"report", "Time of day"},
        {"incident/" + id, "Who was told"}
      };
      for (String[] view : views) {
        browser.go(view[0]);
        browser.sees("main", view[1]);
        assertThat(browser.text("body")).doesNotContain("Room 1", "Room 3", "no longer accepts");
        assertThat(browser.count(".problem")).as(view[0]).isZero();
      }
    } finally {
      home.edit("", "");
    }
  }

  @Test
  void anOpenPageFollowsItsTokenToAnotherRole() throws Exception {
    signIn(Hub.ADMIN);
    browser.sees("main", "Latest");
    try {
      home.edit(
          yaml ->
              yaml.replace(Hub.ADMIN, "another-admin-token-for-tests")
                  .replace(CareHome.CARER, Hub.ADMIN));
      browser.sees("#footer", "Signed in as Night shift");
    } finally {
      home.edit("", "");
    }
  }
}
