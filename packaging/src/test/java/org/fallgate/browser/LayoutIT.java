package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Long names, long notes and many alarms, on a small phone and on a wall. */
class LayoutIT extends InCareHome {
  private static final int ROOMS = 10;

  private static final int[][] SIZES = {{320, 568}, {1280, 720}, {1920, 1080}};
  private static final String NAME = "Anna Featherstonehaugh";
  private static final String LONG_NOTES = "Takes warfarin and is deaf on the left. ".repeat(8);

  /** The words of these that lie on two lines, or outside their box. */
  private static final String BROKEN_WORDS =
      """
      return [...document.querySelectorAll("%s")].flatMap((it) =>
        [...it.textContent.matchAll(/\\w+/g)].filter(({ 0: word, index }) => {
          const range = new Range();
          range.setStart(it.firstChild, index);
          range.setEnd(it.firstChild, index + word.length);
          const [box, ...more] = range.getClientRects();
          return more.length > 0 || box.right > it.parentNode.getBoundingClientRect().right;
        }).map(([word]) => word))
      """;

  @Override
  int rooms() {
    return ROOMS;
  }

  @BeforeEach
  void moveIn() throws Exception {
    home.edit(
        yaml ->
            yaml.replace("name: Room 1,", "name: " + NAME + ",")
                .replace("name: Room 2,", "name: Wolfeschlegelsteinhausen,")
                .replace("door 1\", notes: ", "door 1\", notes: " + LONG_NOTES));
  }

  @AfterEach
  void forgetTheOtherRooms() {
    IntStream.rangeClosed(4, ROOMS).forEach(home::forget);
  }

  private void atEachSize(String view, Runnable check) {
    for (int[] size : SIZES) {
      browser.screen(size[0], size[1], "light");
      browser.picture(view + "-" + size[0]);
      check.run();
    }
  }

  private void wordsAreWhole(String selector) {
    assertThat((List<?>) browser.evaluate(BROKEN_WORDS.formatted(selector))).isEmpty();
  }

  private void theFirstAnswerIsInSight() {
    assertThat(browser.inSight(".call:first-child .steps button")).isEqualTo(3);
    wordsAreWhole(".call h2");
  }

  @Test
  void theAlarmStartsWithItsButtonsInSightAndNamesEveryone() {
    home.family.answer(500);
    home.fall(1);
    signIn(CareHome.CARER);
    browser.reload();
    browser.sees(ALARM, NAME, "Not getting through");
    atEachSize("alarm-1", this::theFirstAnswerIsInSight);

    List.of(2, 4).forEach(home::fall);
    browser.sees(ALARM, "Room 4");
    atEachSize("alarm-3", this::theFirstAnswerIsInSight);

    List.of(3, 5, 6, 7, 8, 9, 10).forEach(home::fall);
    browser.holds(".calls", "Room 10");
    atEachSize(
        "alarm-10",
        () -> {
          theFirstAnswerIsInSight();
          assertThat(browser.inSight(".roll li")).isEqualTo(ROOMS);
        });
    assertThat(browser.inSight(".call h2")).isEqualTo(ROOMS);
    browser.screen(320, 568, "light");
    assertThat(browser.barriers()).isEmpty();
  }

  @Test
  void troubleThatComesDuringAnAlarmMovesNoButton() {
    String top = "return document.querySelector('.call button').getBoundingClientRect().top";
    String id = home.fall(1);
    signIn(CareHome.CARER);
    browser.sees(ALARM, NAME);
    Object before = browser.evaluate(top);
    browser.cutOff();
    browser.sees(ALARM, "No connection to the hub");
    assertThat(browser.evaluate(top)).isEqualTo(before);
    assertThat(home.state(id)).isEqualTo("open");
  }

  @Test
  void theLinksButtonsAreInSightAndNoNameBreaksInMidWord() {
    String id = home.fall(1);
    browser.open(home.link());
    atEachSize("link", () -> assertThat(browser.inSight("button")).isEqualTo(2));

    home.answer(id, "ack");
    home.answer(home.fall(4), "arrived");
    signIn(Hub.ADMIN);
    browser.sees("main", "Latest");
    atEachSize("now", () -> wordsAreWhole("h1, .card h2"));
    browser.go("ward");
    browser.sees(".ward", NAME);
    atEachSize("ward", () -> wordsAreWhole("h1, .bed strong"));
    browser.go("incident/" + id);
    browser.sees("main", "Who was told");
    atEachSize("incident", () -> wordsAreWhole("h1"));
  }

  @Test
  void theNavigationsLabelsStandApartOnASmallPhone() {
    browser.screen(320, 568, "light");
    signIn(CareHome.CARER);
    browser.sees("nav", "Installer");
    browser.picture("navigation");
    String smallestGap =
        """
        const boxes = [...document.querySelectorAll('nav a')].map((link) => {
          const words = new Range();
          words.selectNodeContents(link);
          return words.getBoundingClientRect();
        });
        const next = (i) => boxes[i + 1]?.left ?? innerWidth;
        return Math.floor(Math.min(...boxes.map(({ right }, i) => next(i) - right)));
        """;
    assertThat((Long) browser.evaluate(smallestGap)).isGreaterThanOrEqualTo(10);
  }
}
