package org.fallgate.gateway.sensor.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FreshPressesTest {
  private static final long HOUR_MS = 3_600_000;
  private static final boolean STATE = true;
  private static final boolean EVENT = false;

  private final FreshPresses button = new FreshPresses();

  private boolean cancelsAFallAt(long ms, boolean state) {
    return button.press(ms, state, true);
  }

  @Test
  void aButtonThatReportsAStateMustBeReleasedFirstHoweverLongAgoItStuck() {
    button.press(0, STATE, false);
    assertThat(cancelsAFallAt(48 * HOUR_MS, STATE)).isFalse();
    button.released();
    assertThat(cancelsAFallAt(48 * HOUR_MS + 100, STATE)).isTrue();
  }

  @Test
  void soMustOneThatTheBrokerRemembersAsPressed() {
    button.retained();
    assertThat(cancelsAFallAt(HOUR_MS, STATE)).isFalse();
  }

  @Test
  void aButtonThatSendsOnlyEventsCancelsFallAfterFall() {
    button.press(0, EVENT, false);
    for (int fall = 1; fall < 5; fall++) {
      assertThat(cancelsAFallAt(fall * 60_000L, EVENT)).isTrue();
      button.press(fall * 60_000L + 500, EVENT, false);
    }
  }

  @Test
  void butNotWhileItKeepsSendingFastOrSlowly() {
    button.press(0, EVENT, false);
    assertThat(cancelsAFallAt(1000, EVENT)).isFalse();
    button.press(HOUR_MS, EVENT, false);
    assertThat(cancelsAFallAt(2 * HOUR_MS, EVENT)).isFalse();
    assertThat(cancelsAFallAt(6 * HOUR_MS, EVENT)).isTrue();
  }

  @Test
  void aPressRightAfterTheHubBeganListeningMayBeAnOldOne() {
    button.doubt(0);
    assertThat(cancelsAFallAt(200, STATE)).isFalse();
  }

  @Test
  void soMayOneThatComesAsSoonAsAButtonWouldRepeatItself() {
    button.doubt(0);
    assertThat(cancelsAFallAt(30_000, EVENT)).isFalse();
    assertThat(cancelsAFallAt(36_000, EVENT)).isTrue();
  }
}
