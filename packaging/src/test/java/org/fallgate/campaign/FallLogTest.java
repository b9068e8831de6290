package org.fallgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The campaign is worth only as much as its one excuse is narrow. */
class FallLogTest {
  private final FallLog log = new FallLog();

  private List<String> excused() {
    log.waiting().forEach(fall -> log.writeOff(fall, fall.id().equals("stored"), ""));
    return log.losses().stream().filter(FallLog.Loss::excused).map(it -> it.fall().id()).toList();
  }

  @Test
  void onlyAFallThatNeverHadRoomBeforeTheKillIsExcused() {
    log.shown("before the disk filled", "a", 1);
    log.diskFull(true);
    log.shown("had room in between", "a", 1);
    log.diskFull(false);
    log.diskFull(true);
    log.shown("before the disk filled", "a", 1);
    log.shown("never had room", "a", 1);
    log.shown("stored", "a", 1);
    log.killed(1);
    log.shown("never killed", "a", 2);

    assertThat(excused()).containsExactly("never had room");
    assertThat(log.losses()).hasSize(5);
  }

  @Test
  void aKillWithRoomOnTheDiskExcusesNothing() {
    log.diskFull(true);
    log.shown("freed in time", "a", 1);
    log.diskFull(false);
    log.shown("shown before it was saved", "a", 1);
    log.killed(1);

    assertThat(excused()).isEmpty();
    assertThat(log.losses()).hasSize(2);
  }

  @Test
  void aFallThatArrivesAfterItsTimeStaysLost() {
    log.shown("in time", "a", 1);
    log.shown("late", "a", 1);
    log.reach("in time");
    log.waiting().forEach(fall -> log.writeOff(fall, true, ""));
    log.reach("late");

    assertThat(log.losses()).extracting(loss -> loss.fall().id()).containsExactly("late");
  }
}
