package org.fallgate.gateway.signal;

import static org.assertj.core.api.Assertions.assertThat;

import org.fallgate.rules.event.Motion;
import org.junit.jupiter.api.Test;

class UprightEstimatorTest {
  /** Walks, falls, and is then known to be down. */
  private static Rig fallen() {
    Rig rig = new Rig(100).hold(1).walk(6).tip(90, 0.7).hold(2).play();
    rig.conditioner.down(true);
    return rig.hold(4);
  }

  private static void assertStillLying(Rig rig, double fromT) {
    assertThat(rig.motions)
        .filteredOn(it -> it.getT() > fromT)
        .isNotEmpty()
        .noneMatch(Motion::isWalking)
        .allMatch(it -> it.getTiltUprightDegrees() > 55);
  }

  @Test
  void noAmountOfRhythmOnTheFloorIsWalking() {
    assertStillLying(fallen().walk(90).hold(15).rock(30).walk(30).play(), 10);
  }

  @Test
  void norIsItWhenNoWalkWasSeenBeforeTheFall() {
    Rig rig = new Rig(100).hold(3).tip(90, 0.7).hold(2).play();
    rig.conditioner.down(true);
    assertStillLying(rig.walk(40).play(), 6);
  }

  @Test
  void rockingInBedIsNotWalking() {
    assertStillLying(new Rig(100).hold(1).walk(6).tip(90, 3).hold(2).rock(90).play(), 12);
  }

  @Test
  void sittingOnTheFloorNeitherRockingNorAShortShuffleIsWalking() {
    Rig rig = fallen().tip(-90, 3).hold(2).rock(40).hold(3).walk(3).hold(3).play();

    assertThat(rig.motions).filteredOn(it -> it.getT() > 10).noneMatch(Motion::isWalking);
    assertThat(rig.walk(6).play().last().isWalking()).isTrue();
  }

  @Test
  void stepsAfterRisingAreBelievedEvenIfTheFallTurnedTheSensor() {
    Rig rig = fallen().rise(-40).walk(8).play();
    assertThat(rig.last().isWalking()).isTrue();
    assertThat(rig.last().getTiltUprightDegrees()).isLessThan(10);
  }

  @Test
  void stepsWithTheSensorUpsideDownAreBelievedAfterAFall() {
    assertThat(fallen().tip(90, 2).walk(8).play().last().isWalking()).isTrue();
  }

  @Test
  void aSensorThatIsPutBackUpsideDownNeedsNoWalkToBeUpright() {
    Rig rig = new Rig(100).hold(1).walk(6).tip(90, 2).hold(20).tip(90, 2).hold(4).play();
    assertThat(rig.last().getTiltUprightDegrees()).isLessThan(10);
  }

  @Test
  void afterARestOnATableAShortWalkTeachesAnyNewWayUp() {
    Rig rig = new Rig(100).hold(1).walk(6).tip(-90, 2).hold(20).tip(160, 2).walk(5).play();
    assertThat(rig.last().getTiltUprightDegrees()).isLessThan(10);
  }

  @Test
  void someoneWhoPutsItOnAndStandsStillIsBelievedAfterALongWalkButNotAfterAStir() {
    Rig rig = new Rig(100).hold(1).walk(40).tip(90, 2).hold(20).walk(20).play();
    assertStillLying(rig, 50);

    assertThat(rig.walk(15).play().last().getTiltUprightDegrees()).isLessThan(10);
  }

  @Test
  void aFewStepsOfCarryingItAreOutweighedByAShortWalk() {
    Rig rig = new Rig(100).hold(1).walk(6).tip(90, 2).hold(20).walk(12).play();

    assertThat(rig.last().getTiltUprightDegrees()).isLessThan(10);
  }
}
