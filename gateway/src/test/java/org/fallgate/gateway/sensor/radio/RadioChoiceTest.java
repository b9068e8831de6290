package org.fallgate.gateway.sensor.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.fallgate.gateway.relay.wire.Orders;
import org.junit.jupiter.api.Test;

class RadioChoiceTest {
  private static final int RADIOS = 3;

  private final RadioChoice choice = new RadioChoice();

  private void hold(String radio, long atMs) {
    choice.heard(radio, -50, true, 1, atMs);
    choice.holding(radio, true, atMs);
  }

  @Test
  void theOnlyRadioWaitsForNoOther() {
    choice.heard("hub", -90, false, 1, 0);

    assertThat(choice.orderFor("hub")).isEqualTo(Orders.Order.HOLD);
  }

  @Test
  void theStrongestThatHasRoomIsChosen() {
    choice.heard("weak", -85, true, RADIOS, 0);
    choice.heard("full", -40, false, RADIOS, 10);
    assertThat(choice.holder()).isNull();
    choice.heard("near", -60, true, RADIOS, 20);

    assertThat(choice.holder()).isEqualTo("near");
    assertThat(choice.orderFor("full")).isEqualTo(Orders.Order.IGNORE);
  }

  @Test
  void radiosThatHearNothingAreWaitedForOnlyBriefly() {
    choice.heard("weak", -85, true, RADIOS, 0);
    choice.heard("weak", -85, true, RADIOS, RadioChoice.GATHER_MS);

    assertThat(choice.holder()).isEqualTo("weak");
  }

  @Test
  void oneThatHasJustFailedIsPassedOverUnlessNoOtherHears() {
    hold("near", 0);
    choice.holding("near", false, 500);
    choice.heard("near", -40, true, 2, 600);
    choice.heard("far", -80, true, 2, 700);
    assertThat(choice.holder()).isEqualTo("far");

    choice.gone("far");
    LongStream.of(800, 1600, 800 + RadioChoice.DOUBT_MS)
        .forEach(ms -> choice.heard("near", -40, true, 2, ms));
    assertThat(choice.holder()).isEqualTo("near");
  }

  @Test
  void aGrantThatIsNotTakenUpLapses() {
    choice.heard("near", -40, true, 1, 0);
    choice.review(false, true, 3000);

    assertThat(choice.orderFor("far")).isEqualTo(Orders.Order.SEEK);
  }

  @Test
  void aLinkThatWorksIsLeftAlsoWhenAnotherRadioClaimsIt() {
    hold("far", 0);
    choice.heard("near", -30, true, 1, 100_000);
    choice.holding("near", true, 100_000);
    choice.review(false, true, 100_000);

    assertThat(choice.orderFor("far")).isEqualTo(Orders.Order.HOLD);
  }

  @Test
  void aPoorLinkIsMovedButNeverDuringASuspectedFallAndEverMoreRarely() {
    long ms = RadioChoice.FIRST_MOVE_MS;
    hold("far", 0);
    choice.review(true, true, ms);
    assertThat(choice.orderFor("far")).isEqualTo(Orders.Order.RELEASE);
    choice.review(true, false, ms);
    assertThat(choice.orderFor("far")).isEqualTo(Orders.Order.HOLD);

    choice.review(true, true, ms);
    choice.holding("far", false, ms);
    hold("far", ms);
    choice.review(true, true, 2 * ms);
    assertThat(choice.orderFor("far")).isEqualTo(Orders.Order.HOLD);
    choice.review(true, true, 3 * ms);
    assertThat(choice.orderFor("far")).isEqualTo(Orders.Order.RELEASE);
  }
}
