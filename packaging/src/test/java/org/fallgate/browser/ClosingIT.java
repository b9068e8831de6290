package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Closing a fall loses nobody's words, and takes no single tap. */
class ClosingIT extends InCareHome {
  private String attendedFall() {
    String id = home.fall(1);
    home.answer(id, "arrived");
    return id;
  }

  private void closeAsNightShift(String id) {
    new Hub(home.gateway.port(), CareHome.CARER)
        .post(
            "/api/v1/incidents/" + id + "/resolve",
            "{\"outcome\": \"ambulance\", \"note\": \"Hip\"}");
  }

  /** A page that is left sends its close without waiting for an undo. */
  private void pocketThePhone() {
    browser.evaluate("dispatchEvent(new Event('pagehide'))");
  }

  @Test
  void aSecondCloseIsRefusedSaysWhoWasFirstAndKeepsWhatWasTyped() {
    String id = attendedFall();
    signIn(Hub.ADMIN);
    browser.press("Close");
    browser.press("Unhurt");
    browser.press("Note");
    browser.type("Seemed fine");
    closeAsNightShift(id);
    browser.press("Close the fall");
    pocketThePhone();
    browser.sees("#banners", "Room 1", "Night shift", "Unhurt", "Seemed fine");
    assertThat(home.incident(id).path("outcome").asText()).isEqualTo("ambulance");
    assertThat(home.incident(id).path("note").asText()).isEqualTo("Hip");
    assertThat(browser.barriers()).isEmpty();

    browser.press("Add my note");
    browser.press("Save");
    browser.seesNo("#banners", "Seemed fine");
    browser.go("incident/" + id);
    browser.sees(
        "[data-key=Outcome]", "Ambulance called", "Hip\nUnhurt. Seemed fine", "by Night shift");
  }

  @Test
  void aFallThatWasClosedFromAfarStaysRedUntilSomeoneIsThere() {
    String id = home.fall(1);
    closeAsNightShift(id);
    signIn(CareHome.CARER);
    browser.sees(".card.alarm", "Still down", "The fall was closed");
    browser.press("I'm here");
    browser.seesNo("main", "Still down");
    assertThat(browser.count("main .alarm")).isZero();
    assertThat(home.incident(id).has("arrived_at")).isTrue();
  }

  @Test
  void aNoteCanBeEmptied() {
    String id = attendedFall();
    closeAsNightShift(id);
    signIn(CareHome.CARER);
    browser.go("incident/" + id);
    browser.press("Edit the outcome");
    browser.press("Note");
    browser.type(Keys.END, Keys.BACK_SPACE, Keys.BACK_SPACE, Keys.BACK_SPACE);
    browser.press("Save");
    browser.seesNo("[data-key=Outcome]", "Hip");
    assertThat(home.incident(id).path("note").asText("")).isEmpty();
    assertThat(home.incident(id).path("outcome").asText()).isEqualTo("ambulance");
  }

  @Test
  void markingALiveFallFalseCanBeUndone() {
    String id = attendedFall();
    signIn(CareHome.CARER);
    browser.go("incident/" + id);
    browser.stopTheClock();
    browser.press("False alarm");
    browser.sees("[data-key='Was it real?']", "Closing in", "Undo");

    browser.press("Undo");
    browser.seesNo("main", "Closing in");
    assertThat(home.state(id)).isEqualTo("acknowledged");

    browser.press("False alarm");
    pocketThePhone();
    browser.sees("main", "Marked false by Night shift");
    assertThat(home.state(id)).isEqualTo("resolved");
  }

  @Test
  void closingAsksHowItEndedAndCanBeUndone() {
    String id = attendedFall();
    signIn(CareHome.CARER);
    browser.sees(".card", "Someone is there");
    browser.stopTheClock();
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
    browser.skip(Duration.ofSeconds(8));
    Hub.patiently().until(() -> home.state(id).equals("resolved"));
    assertThat(home.incident(id).path("outcome").asText()).isEqualTo("hurt");
    assertThat(home.incident(id).path("note").asText()).isEqualTo("Left wrist");
  }

  @Test
  void aFallThatEndedInAnAmbulanceLeavesNoRedTile() {
    String id = home.fall(1);
    signIn(CareHome.CARER);
    browser.go("ward");
    browser.holds(".bed", "Has fallen");
    String colour = "return getComputedStyle(document.querySelector('.bed')).backgroundColor";
    Object red = browser.evaluate(colour);

    browser.press("I'm here");
    browser.sees(".bed", "Someone is there");
    assertThat(browser.evaluate(colour)).isNotEqualTo(red);

    closeAsNightShift(id);
    home.hub.post("/api/v1/residents/room-1/pause", "{\"reason\": \"away\", \"for\": \"7d\"}");
    browser.sees(".ward", "Paused: away");
    assertThat(browser.count("main .alarm")).isZero();
  }
}
