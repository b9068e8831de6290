package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import org.junit.jupiter.api.Test;

/** The page that a message's acknowledge link opens. */
class LinkIT extends InCareHome {
  @Override
  int rooms() {
    return 3;
  }

  private record Fall(String id, String link) {}

  private Fall fall() {
    home.family.calls().clear();
    String id = home.fall(1);
    String url = home.family.first("fall").json().path("ack_url").asText();
    return new Fall(id, home.gateway.url() + URI.create(url).getPath());
  }

  @Test
  void aReloadAfterAnAnswerAnswersNothing() {
    Fall fall = fall();
    browser.open(fall.link());
    browser.press("I'm coming");
    browser.sees("h1", "Help is coming");
    home.hub.post("/api/v1/residents/room-1/help", "");
    assertThat(home.state(fall.id())).isEqualTo("open");
    browser.reload();
    browser.sees("body", "I'm coming");
    assertThat(home.state(fall.id())).isEqualTo("open");
  }

  @Test
  void itFollowsTheFallByItself() {
    Fall fall = fall();
    browser.open(fall.link());
    browser.press("I'm coming");
    browser.sees("h1", "Help is coming");
    home.raise("long_lie", 1);
    browser.sees("h1", "Still down");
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
}
