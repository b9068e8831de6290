package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Long names, long notes and many alarms, on a small phone and on a wall. With {@code
 * -Dpage.screenshots=FOLDER} it also saves each view at each size.
 */
class LayoutIT extends InCareHome {
  private static final int ROOMS = 10;
  private static final String SCREENSHOTS = System.getProperty("page.screenshots", "");
  private static final int[][] SIZES = {{320, 568}, {1280, 720}, {1920, 1080}};
  private static final String NAME = "Anna Featherstonehaugh";
  private static final String LONG_NOTES = "Takes warfarin and is deaf on the left. ".repeat(8);

  /** How many of these can be seen and touched without scrolling, from top edge to bottom edge. */
  private static final String IN_SIGHT =
      """
      return [...document.querySelectorAll("%s")].filter((it) => {
        const { left, right, top, bottom } = it.getBoundingClientRect();
        return [top + 2, bottom - 2]
          .every((y) => it.contains(document.elementFromPoint((left + right) / 2, y)));
      }).length
      """;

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

  @BeforeAll
  void moveIn() throws Exception {
    home.edit(
        yaml ->
            yaml.replace("name: Room 1,", "name: " + NAME + ",")
                .replace("name: Room 2,", "name: Wolfeschlegelsteinhausen,")
                .replace("door 1\", notes: ", "door 1\", notes: " + LONG_NOTES));
    home.wearSensors(ROOMS - 1);
  }

  @AfterEach
  void forgetTheOtherRooms() {
    IntStream.rangeClosed(4, ROOMS).forEach(home::forget);
  }

  private long inSight(String selector) {
    return (Long) browser.evaluate(IN_SIGHT.formatted(selector));
  }

  private void atEachSize(String view, Runnable check) throws IOException {
    for (int[] size : SIZES) {
      browser.screen(size[0], size[1], "light");
      if (!SCREENSHOTS.isEmpty()) {
        browser.settle();
        Files.write(Path.of(SCREENSHOTS, view + "-" + size[0] + ".png"), browser.screenshot());
      }
      check.run();
    }
  }

  private void wordsAreWhole(String selector) {
    assertThat((List<?>) browser.evaluate(BROKEN_WORDS.formatted(selector))).isEmpty();
  }

  private void theFirstAnswerIsInSight() {
    assertThat(inSight(".call:first-child .steps button")).isEqualTo(3);
    wordsAreWhole(".call h2");
  }

  @Test
  void theAlarmStartsWithItsButtonsInSightAndNamesEveryone() throws IOException {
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
          assertThat(inSight(".roll li")).isEqualTo(ROOMS);
        });
    assertThat(inSight(".call h2")).isEqualTo(ROOMS);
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
    browser.evaluate("window.fetch = () => Promise.reject()");
    browser.sees(ALARM, "No connection to the hub");
    assertThat(browser.evaluate(top)).isEqualTo(before);
    assertThat(home.state(id)).isEqualTo("open");
  }

  @Test
  void noNameBreaksInMidWord() throws IOException {
    home.family.calls().clear();
    String id = home.fall(1);
    String link = URI.create(home.family.first("fall").json().path("ack_url").asText()).getPath();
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
    browser.open(home.gateway.url() + link);
    atEachSize("link", () -> assertThat(browser.barriers()).isEmpty());
  }
}
