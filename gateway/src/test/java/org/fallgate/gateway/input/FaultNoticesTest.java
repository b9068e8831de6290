package org.fallgate.gateway.input;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FaultNoticesTest {
  private static final int HOUR_S = 3600;

  private final FaultNotices notices = new FaultNotices();
  private long nowMs;

  private int noticesDuring(int seconds, Fault.Kind fault) {
    int told = 0;
    for (int i = 0; i < seconds; i++, nowMs += 1000) {
      told += notices.due(fault, nowMs) ? 1 : 0;
    }
    return told;
  }

  @Test
  void neitherABlipNorADoubtIsTold() {
    for (int blip = 0; blip < 5; blip++) {
      assertThat(noticesDuring(90, Fault.Kind.NO_BROKER)).isZero();
      assertThat(noticesDuring(HOUR_S, Fault.Kind.DOUBT)).isZero();
    }
  }

  @Test
  void aFaultIsToldOnceHoweverLongItLastsOrOftenItFlaps() {
    assertThat(noticesDuring(24 * HOUR_S, Fault.Kind.NO_BROKER)).isOne();
    for (int flap = 0; flap < 10; flap++) {
      noticesDuring(HOUR_S, null);
      assertThat(noticesDuring(600, Fault.Kind.NO_BROKER)).isZero();
    }
  }

  @Test
  void anotherFaultIsToldAndSoIsOneThatHadBeenMended() {
    noticesDuring(600, Fault.Kind.NO_BROKER);
    assertThat(noticesDuring(600, Fault.Kind.REFUSED)).isOne();
    noticesDuring(6 * HOUR_S, null);
    assertThat(noticesDuring(600, Fault.Kind.NO_BROKER)).isOne();
  }
}
