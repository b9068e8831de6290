package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The alarm on a carer's screen, and the presses that it must not take for answers. */
class AlarmIT extends InCareHome {

  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  /** Longer than a list keeps its order after a touch. */
  private static final Duration HOLD = Duration.ofSeconds(3);

  @Test
  void aFallSoundsUntilItIsAnsweredAndNoStrayKeyAnswersIt() throws Exception {
    home.edit("name: Room 1", "name: '" + MARKUP + "'");
    signIn(CareHome.CARER);
    browser.sees(".card", MARKUP);
    browser.listen();

    String id = home.fall(1);
    browser.sees(ALARM, MARKUP, "Has fallen", "s ago", "door 1", CareHome.NOTES);
    assertThat(browser.text(ALARM))
        .contains("I'm coming", "I'm here", "Close", "No signal from")
        .doesNotContain("m OK");
    assertThat(browser.title()).startsWith("HAS FALLEN: " + MARKUP);
    browser.hears(1);

    browser.type(Keys.ESCAPE, Keys.ESCAPE, Keys.ENTER, Keys.SPACE, Keys.TAB);
    assertThat(browser.focused()).startsWith("I'm coming");
    browser.pressEnter();
    browser.sees(".card", "Help is coming");
    browser.hears(0);
    assertThat(home.state(id)).isEqualTo("acknowledged");

    browser.press("See the fall");
    browser.sees("main", "Fall: " + MARKUP, "Told family");
    assertThat(browser.count("img[src=x]")).isZero();
  }

  @Test
  void aCarerFollowsACallForHelpToTheResidentsSide() {
    home.hub.post("/api/v1/residents/room-1/help", "");
    signIn(CareHome.CARER);
    browser.sees(ALARM, "CALL FOR HELP", "Has called for help");
    browser.press("I'm coming");
    browser.sees(".card", "Help is coming");

    browser.tapTwice("I'm here", Duration.ofMillis(1400));
    browser.sees(".card", "Someone is there");
    assertThat(browser.count("dialog[open]")).as("the second tap opens no form").isZero();

    browser.press("See the call");
    browser.sees("main", "Call for help: ", "Told family", "“I’m here”, by Night shift");
    assertThat(browser.text("main")).doesNotContain("Lead time", "undefined", "How it was decided");
  }

  @Test
  void aLongLieAfterAnAnswerSoundsAgainAndASecondAnswerIsRecorded() {
    String id = home.fall(1);
    home.answer(id, "ack");
    signIn(Hub.ADMIN);
    browser.sees("main", "Night shift is on the way");
    browser.listen();

    home.raise("long_lie", 1);
    browser.sees(ALARM, "Room 1", "Still down");
    browser.hears(1);
    browser.press("I'm coming");
    browser.seesNo(".calls", "Room 1");
    browser.hears(0);

    browser.reload();
    browser.go("incident/" + id);
    browser.sees("main", "“I’m coming”, by Night shift", "“I’m coming”, with the admin token");
    assertThat(browser.count("dialog[open]")).isZero();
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
    browser.sees("#alarm-title", "2 FALLS");
    assertThat(browser.text(".calls")).containsSubsequence("Room 2", "Room 1");
  }

  @Test
  void everyOverdueArrivalSoundsEvenAfterASilence() throws Exception {
    home.edit("arrive_within: 1h", "arrive_within: 2s");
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
  }

  @Test
  void theFallOfAResidentWhoHasLeftTheConfigStaysUntilItIsClosed() throws Exception {
    String id = home.fall(1);
    home.edit("id: room-1,", "id: room-7,");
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
  void aDoubleTapAnswersOneResidentAndClosesNothing() {
    browser.screen(420, 640, "light");
    signIn(CareHome.CARER);
    List<String> falls = List.of(home.fall(1), home.fall(2), home.fall(3));
    browser.sees(ALARM, "Room 1", "Room 2", "Room 3");
    browser.tapTwice("I'm coming", Duration.ofMillis(1400));
    browser.skip(HOLD);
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
    browser.stopTheClock();
    browser.press("I'm coming");
    browser.sees(ALARM + " .call", "Room 1", "Help is coming");

    browser.skip(Duration.ofSeconds(3));
    browser.sees(ALARM + " .call", "Room 2", "Has fallen");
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
}
