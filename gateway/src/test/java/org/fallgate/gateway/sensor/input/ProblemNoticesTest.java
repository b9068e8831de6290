package org.fallgate.gateway.sensor.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProblemNoticesTest {
  private static final int HOUR_S = 3600;

  private final ProblemNotices notices = new ProblemNotices();
  private long nowMs;

  private int noticesDuring(int seconds, InputProblem.Kind fault) {
    int told = 0;
    for (int i = 0; i < seconds; i++, nowMs += 1000) {
      told += notices.due(fault, nowMs) ? 1 : 0;
    }
    return told;
  }

  @Test
  void neitherABlipNorADoubtIsTold() {
    for (int blip = 0; blip < 5; blip++) {
      assertThat(noticesDuring(90, InputProblem.Kind.NO_BROKER)).isZero();
      assertThat(noticesDuring(HOUR_S, InputProblem.Kind.DOUBT)).isZero();
    }
  }

  @Test
  void aFaultIsToldOnceHoweverLongItLastsOrOftenItFlaps() {
    assertThat(noticesDuring(24 * HOUR_S, InputProblem.Kind.NO_BROKER)).isOne();
    for (int flap = 0; flap < 10; flap++) {
      noticesDuring(HOUR_S, null);
      assertThat(noticesDuring(600, InputProblem.Kind.NO_BROKER)).isZero();
    }
  }

  @Test
  void anotherFaultIsToldAndSoIsOneThatHadBeenMended() {
    noticesDuring(600, InputProblem.Kind.NO_BROKER);
    assertThat(noticesDuring(600, InputProblem.Kind.REFUSED)).isOne();
    noticesDuring(6 * HOUR_S, null);
    assertThat(noticesDuring(600, InputProblem.Kind.NO_BROKER)).isOne();
  }
}
