package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.gateway.storage.SeededHistory;
import org.junit.jupiter.api.Test;

/** A month of one resident's walking, as a doctor would be shown it. */
class WalkingPageIT extends InCareHome {
  @Override
  SeededHistory past() {
    SeededHistory past = new SeededHistory();
    LocalDate today = LocalDate.now(ZoneId.of("Europe/Berlin"));
    IntStream.range(1, 29)
        .filter(ago -> ago != 12)
        .forEach(
            ago ->
                past.walked(
                    "room-1", today.minusDays(ago), (ago < 8 ? 2200 : 4000) + 150 * (ago * 7 % 5)));
    return past;
  }

  @Test
  void historyAndTheReportPlotItForOneResidentAndNotForAll() {
    home.answer(home.fall(1), "arrived");
    signIn(CareHome.CARER);
    for (String view : List.of("history", "report")) {
      browser.go(view + "?resident=room-1&days=30");
      browser.sees("main", "Steps a minute", "Hours lying", "no diagnosis");
      browser.holds("main", "2,500");
      browser.evaluate("document.querySelector('[data-key=Walking]').scrollIntoView()");
      browser.picture(view + "-walking");
      assertThat(browser.barriers()).isEmpty();
    }
    browser.go("history?days=30");
    browser.seesNo("main", "Steps a minute");
  }
}
