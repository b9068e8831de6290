package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.storage.SeededHistory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Every view, with 40 residents and a year of incidents. */
class WardIT extends InCareHome {
  private static final int ROOMS = 40;

  @Override
  int rooms() {
    return ROOMS;
  }

  /** For each resident, a fall a month, a call a week and a near-fall every other day. */
  @Override
  SeededHistory past() {
    SeededHistory past = new SeededHistory();
    Random random = new Random(1);
    for (int room = 1; room <= ROOMS; room++) {
      String id = "room-" + room;
      for (int back = 2; back < 362; back++) {
        Instant time =
            Instant.now().minus(Duration.ofDays(back)).minusSeconds(random.nextInt(86_400));
        past.covered(id, LocalDate.now().minusDays(back), 14 + random.nextInt(10));
        int day = back + room;
        if (day % 2 == 0) {
          past.add("near_fall", id, time);
        }
        if (day % 30 == 0 || day % 7 == 0) {
          past.add(day % 30 == 0 ? "fall" : "help", id, time.plusSeconds(60));
          past.answered(10 + random.nextInt(80), "Night shift");
          past.arrived(100 + random.nextInt(300), "Night shift");
          past.closed(900, random.nextInt(10) == 0 ? "hurt" : "unhurt", null);
        }
      }
    }
    return past;
  }

  /** Few, since each costs processor time all through. */
  @BeforeAll
  void wearSensors() {
    home.wearSensors(3);
    home.hub.post("/api/v1/residents/room-17/pause", "{\"reason\": \"away\", \"for\": \"1d\"}");
  }

  /** Each test erases the first three rooms, so the history is read from another. */
  private Map<String, String> views(String incident) {
    return new TreeMap<>(
        Map.of(
            "now",
            "Latest",
            "ward",
            "Room 40",
            "history?days=365",
            "Other alerts",
            "history?days=30&resident=room-7",
            "Other alerts",
            "report?days=365",
            "Each resident",
            "installer",
            "No rule error",
            "incident/" + incident,
            "Who was told"));
  }

  /** Nothing serious for axe-core on a light phone or a dark wall, and nothing too wide. */
  private void check(String name) {
    look(name, true, "light");
    look(name, false, "dark");
  }

  private void look(String name, boolean phone, String scheme) {
    browser.screen(phone ? 360 : 1920, phone ? 740 : 1080, scheme);
    String fits =
        """
        return [document.documentElement, ...document.querySelectorAll('dialog[open]')]
          .every((box) => box.scrollWidth <= box.clientWidth)
        """;
    Hub.patiently().alias(name + " fits").until(() -> (Boolean) browser.evaluate(fits));
    browser.picture(name.replaceAll("\\W", "_") + (phone ? "-phone" : "-wall"));
    assertThat(browser.barriers()).as(name + ", " + scheme).isEmpty();
  }

  private void enter(String control) {
    browser.tabTo(control);
    browser.pressEnter();
  }

  @Test
  void everyViewLoadsAndHasNoSeriousBarrier() {
    String id = home.fall(2);
    home.answer(id, "ack");
    home.answer(home.fall(1), "arrived");
    signIn(Hub.ADMIN);
    browser.sees("main", "Latest");
    for (Map.Entry<String, String> view : views(id).entrySet()) {
      browser.go("incident/");
      long started = System.nanoTime();
      browser.go(view.getKey());
      browser.holds("main", view.getValue());
      System.out.printf(
          "%s: shown after %d ms%n", view.getKey(), (System.nanoTime() - started) / 1_000_000);
      // A year of everyone has the same parts as a month of one, and takes axe-core far longer.
      if (!view.getKey().equals("history?days=365")) {
        check(view.getKey().replace(id, ""));
      }
    }
    browser.go("now?resident=room-2");
    browser.press("Close");
    check("close");
    browser.press("Back");
    browser.press("Pause");
    check("pause");
    home.fall(1);
    browser.sees(ALARM, "Room 1");
    check("alarm");
    home.fall(3);
    home.raise("long_lie", 2);
    browser.sees(ALARM, "Room 2", "Room 3", "People are called in");
    check("alarms");
  }

  @Test
  void theWardFitsOneScreenWithWhoeverNeedsSomeoneFirst() {
    home.answer(home.fall(1), "arrived");
    home.answer(home.fall(2), "ack");
    signIn(CareHome.CARER);
    browser.go("ward");
    browser.sees(".bed", "Room 2", "Help is coming", "Night shift");
    assertThat(browser.count(".bed")).isEqualTo(ROOMS);
    for (int height : new int[] {720, 1080}) {
      browser.screen(height * 16 / 9, height, "light");
      String last = "return document.querySelector('.ward').getBoundingClientRect().bottom";
      assertThat(((Number) browser.evaluate(last)).intValue()).isLessThanOrEqualTo(height);
    }
    browser.press("Room 2");
    browser.sees(".card", "Room 2", "Night shift is on the way", "door 2", CareHome.NOTES);
    assertThat(browser.count(".card")).isOne();
  }

  @Test
  void theCareLoopTheHistoryAndTheReportWorkByKeyboardOnAPhone() throws IOException {
    browser.screen(360, 740, "light");
    signIn(CareHome.CARER);
    String id = home.fall(1);
    browser.sees(ALARM, "Room 1");
    enter("I'm coming");
    browser.seesNo(".calls", "Room 1");
    browser.go("ward");
    browser.sees(".bed", "Room 1");
    enter("Room 1 Help is coming");
    browser.sees(".card", "Room 1");
    enter("I'm here");
    browser.sees(".card", "Night shift has been with them");
    browser.go("now?resident=room-2");
    browser.sees(".card", "Room 2");
    enter("Pause");
    browser.type(Keys.TAB, Keys.ARROW_DOWN);
    enter("Start the pause");
    browser.sees(".card", "Paused: charging");
    enter("Resume");
    enter("End the pause");
    browser.seesNo(".card", "Paused");

    home.answer(id, "resolve");
    browser.go("history?resident=room-1&days=7");
    browser.sees("main", "Fall: Room 1");
    enter("Fall: Room 1");
    browser.sees("main", "Not recorded");
    enter("Edit the outcome");
    browser.type(Keys.TAB, Keys.SPACE, Keys.TAB, "=Bruised");
    enter("Save");
    browser.sees("main", "Closed: Unhurt", "=Bruised");

    browser.go("report?days=1");
    browser.sees("main", "Report: all residents", "Falls\n1", "Unhurt 1");
    enter("Download CSV");
    String day = home.hub.json("/api/v1/report").path("to").asText();
    Path saved = folder.resolve("report-%s-to-%s.csv".formatted(day, day));
    Hub.patiently().until(() -> Files.exists(saved) && Files.size(saved) > 0);
    assertThat(Files.readString(saved)).contains(",Night shift,", "unhurt,'=Bruised");
    browser.asOnPaper();
    assertThat(browser.text("body")).contains("Time of day").doesNotContain("Sign out", "Print");
  }

  @Test
  void signInTheLinksPageAndClosingWorkByKeyboardOnAPhone() {
    String id = home.fall(1);
    browser.open(home.link());
    check("link");
    browser.screen(360, 740, "light");
    enter("I'm coming");
    browser.sees("body", "Help is coming");
    home.answer(id, "arrived");

    browser.evaluate("localStorage.clear(); sessionStorage.clear()");
    browser.open(home.gateway.url());
    browser.sees("main", "Sign in");
    check("sign-in");
    browser.screen(360, 740, "light");
    signIn(Hub.ADMIN);
    browser.go("now?resident=room-1");
    browser.sees(".card", "Room 1");
    enter("Close");
    // The focus starts on the form's heading, which has the same words as its button.
    browser.type(Keys.TAB);
    enter("Close the fall");
    browser.skip(Duration.ofSeconds(8));
    Hub.patiently().until(() -> home.state(id).equals("resolved"));
  }
}
