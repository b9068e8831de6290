package org.fallgate.gateway.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.fallgate.gateway.config.Secret;
import org.junit.jupiter.api.Test;

class LoginThrottleTest {
  private static final Secret SENSOR = new Secret("sensor");
  private static final Secret CARER = new Secret("carer");

  private long nanos;
  private final LoginThrottle guesses = new LoginThrottle(() -> nanos);

  private long answered(int tries) {
    return IntStream.range(0, tries)
        .filter(i -> guesses.mayAnswer("a", nanos + "-" + i, null))
        .count();
  }

  @Test
  void afterABurstOneGuessASecondIsAnsweredEvenIfItIsRight() {
    assertThat(answered(100)).isEqualTo(20);
    assertThat(guesses.mayAnswer("a", "carer", CARER)).isFalse();
    nanos += 3_000_000_000L;
    assertThat(answered(100)).isEqualTo(3);
  }

  @Test
  void guessingShutsOutNeitherAProvenTokenNorAnotherAddress() {
    guesses.mayAnswer("a", "sensor", SENSOR);
    answered(100);
    assertThat(guesses.mayAnswer("a", "sensor", SENSOR)).isTrue();
    assertThat(guesses.mayAnswer("b", "carer", CARER)).isTrue();
  }

  @Test
  void aSensorWithAnOldTokenIsLimitedButLetsACarerIn() {
    assertThat(IntStream.range(0, 100).filter(i -> guesses.mayAnswer("a", "old", null)))
        .hasSizeLessThan(20);
    assertThat(guesses.mayAnswer("a", "carer", CARER)).isTrue();
  }
}
