package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The page that a message's acknowledge link opens. */
class LinkIT extends InCareHome {
  private record Fall(String id, String link) {}

  private Fall fall() {
    String id = home.fall(1);
    return new Fall(id, home.link());
  }

  @Test
  void itFollowsTheFallByItselfAndAReloadAnswersNothing() {
    Fall fall = fall();
    browser.open(fall.link());
    browser.press("I'm coming");
    browser.sees("h1", "Help is coming");
    home.hub.post("/api/v1/residents/room-1/help", "");
    browser.sees("h1", "Has called for help");

    browser.reload();
    browser.sees("body", "I'm coming");
    assertThat(home.state(fall.id())).isEqualTo("open");
  }

  @Test
  void anOldFallsLinkShowsAndAnswersTheResidentsNewFalls() {
    Fall old = fall();
    home.answer(old.id(), "arrived");
    home.answer(old.id(), "resolve");
    String second = home.fall(1);
    String third = home.fall(1);
    browser.open(old.link());
    browser.sees("h1", "Has fallen");
    assertThat(browser.text("body")).doesNotContain("Nothing more is needed");
    browser.press("I'm here");
    browser.sees("h1", "Someone is there");
    assertThat(browser.text("body")).containsIgnoringCase("close");
    assertThat(home.incident(second).has("arrived_at")).isTrue();
    assertThat(home.incident(third).has("arrived_at")).isTrue();
  }

  @Test
  void aLinkThatIsCutShortGivesAPage() {
    String link = fall().link();
    int key = link.lastIndexOf('/');
    for (int end : new int[] {link.length() - 3, key + 1, key, key - 10}) {
      browser.open(link.substring(0, end));
      browser.sees("h1", "This link does not work");
    }
    assertThat(browser.barriers()).isEmpty();
  }

  @Test
  void itFitsASmallPhoneAndForgetsTheNameOnceClosed() {
    String id = home.fall(1);
    browser.screen(320, 568, "light");
    browser.open(home.link());
    browser.sees("body", "Room 1", "East wing, door 1");
    assertThat(browser.text("body")).doesNotContain(CareHome.NOTES);
    assertThat(browser.evaluate("return document.querySelector('button').offsetHeight > 60"))
        .isEqualTo(true);
    assertThat(browser.inSight("button")).isEqualTo(2);
    assertThat(browser.barriers()).isEmpty();

    browser.press("I'm coming");
    browser.sees("body", "Help is coming", "I'm here");
    assertThat(browser.text("body")).doesNotContain("I'm coming");
    home.answer(id, "resolve");
    browser.open(home.link());
    browser.sees("body", "closed");
    assertThat(browser.text("body")).doesNotContain("Room 1", "East wing");
    browser.press("I'm here");
    browser.sees("h1", "This has been closed");
    assertThat(browser.count("button")).isZero();
  }
}
