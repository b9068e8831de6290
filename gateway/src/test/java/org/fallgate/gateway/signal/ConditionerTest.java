package org.fallgate.gateway.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionerTest {
  private static final Vector BIAS = new Vector(60, -50, 60);

  @ParameterizedTest
  @ValueSource(doubles = {20, 40, 52, 100, 128, 238, 400})
  void anyRateGivesEveryGridPointAndTheSameTilt(double rateHz) {
    Rig rig = new Rig(rateHz).hold(2).tip(80, 0.8).hold(1).play();

    for (int i = 0; i < rig.motions.size(); i++) {
      assertThat(rig.motions.get(i).getTick()).isEqualTo(i + 1);
    }
    assertThat(rig.at(2.6).getTiltRateDps()).isCloseTo(100, within(3.0));
    assertThat(rig.at(2.9).getTiltRecentDegrees()).isCloseTo(80, within(3.0));
    assertThat(rig.at(2.9).getDescentMps()).isCloseTo(0, within(0.05));
  }

  @Test
  void descentFollowsTheLossOfWeight() {
    Rig rig = new Rig(200).hold(2).sink(0.5, 0.3).hold(0.1).play();

    // 0.5 g for 0.3 s is 1.47 m/s, of which the leak takes about a seventh.
    assertThat(rig.at(2.3).getDescentMps()).isBetween(1.15, 1.47);
    assertThat(rig.at(2.2).getVerticalG()).isCloseTo(-0.5, within(0.05));
  }

  @Test
  void aRiseIsMeasuredWhateverTheSensorsSteadyError() {
    Rig rig = new Rig(100).hold(4).rise(0).hold(2);
    rig.play(s -> Sample.of(s.t(), s.ax(), s.ay(), s.az() + 0.06, s.gx(), s.gy(), s.gz()));

    assertThat(rig.motions.stream().mapToDouble(Motion::getRiseM).max().orElseThrow())
        .isCloseTo(0.6, within(0.08));
    assertThat(rig.at(3.9).getRiseM()).isCloseTo(0, within(0.03));
  }

  @Test
  void aBodyThatTopplesFreelyIsNotTakenToBeStillUpright() {
    Rig rig = new Rig(100).hold(3).tip(15, 0.5).tip(60, 0.5).hold(0.1);
    // Its own acceleration cancels the sideways part of gravity.
    rig.play(s -> Sample.of(s.t(), 0, 0, s.t() < 3 ? s.az() : 0.85, s.gx(), s.gy(), s.gz()));

    assertThat(rig.at(4).getTiltUprightDegrees()).isGreaterThan(60);
  }

  @Property(tries = 20, seed = "3")
  void signalsDoNotDependOnHowTheSensorIsTurned(
      @ForAll @DoubleRange(min = -300, max = 300) double x,
      @ForAll @DoubleRange(min = -300, max = 300) double y,
      @ForAll @DoubleRange(min = -300, max = 300) double z) {
    Vector turn = new Vector(x, y, z);
    Motion straight = falling().play().last();
    Motion turned =
        falling()
            .play(
                s -> {
                  Vector a = Vector.accelerationOf(s).afterTurning(turn, 1);
                  Vector g = Vector.rotationOf(s).afterTurning(turn, 1);
                  return Sample.of(s.t(), a.x(), a.y(), a.z(), g.x(), g.y(), g.z());
                })
            .last();

    for (Signal signal : Signal.values()) {
      if (signal.compareTo(Signal.MAGNITUDE_G) >= 0) {
        assertThat(turned.value(signal))
            .as(signal.word())
            .isCloseTo(straight.value(signal), within(0.01));
      }
    }
  }

  @Test
  void aLargeBiasIsLearnedWithinASecondOfStandingAndNeverShows() {
    Rig rig = new Rig(128).hold(3).play(Rig.gyro(BIAS::plus));

    assertThat(rig.at(0.1).isGyroReady()).isFalse();
    assertThat(rig.at(1).isGyroReady()).isTrue();
    assertThat(rig.motions).allMatch(m -> m.getTiltRateDps() < 1 && m.getTiltRecentDegrees() < 1);
  }

  @Test
  void aLargeBiasIsLearnedWhileWalkingToo() {
    Rig rig = new Rig(100).walk(3).tip(60, 0.6).play(Rig.gyro(BIAS::plus));

    assertThat(rig.at(1.5).isGyroReady()).isTrue();
    assertThat(rig.last().getTiltRecentDegrees()).isCloseTo(60, within(6.0));
  }

  @Test
  void aBiasThatChangesIsLearnedAgain() {
    UnaryOperator<Sample> biased = Rig.gyro(BIAS::plus);
    Rig rig = new Rig(100).hold(20).play(s -> s.t() < 10 ? s : biased.apply(s));

    assertThat(rig.at(15).getTiltRateDps()).isLessThan(1);
  }

  @Test
  void offsetAndScaleErrorsLeaveNoDescentAtRest() {
    Rig rig =
        new Rig(50)
            .hold(2)
            .tip(90, 1)
            .hold(3)
            .play(s -> Sample.of(s.t(), 0.05, s.ay() * 0.95 - 0.08, s.az() + 0.08, s.gx(), 0, 0));

    assertThat(rig.at(1.9).getDescentMps()).isCloseTo(0, within(0.05));
    assertThat(rig.last().getDescentMps()).isCloseTo(0, within(0.05));
    assertThat(rig.faults).isEmpty();
  }

  @Test
  void aMirroredGyroscopeIsReportedAndCorrected() {
    Rig rig = thereAndBack().play(Rig.gyro(rate -> rate.times(-1)));

    assertThat(rig.faults).containsExactly(Fault.GYRO_MIRRORED);
    assertThat(rig.at(8.9).getTiltUprightDegrees()).isLessThan(15);
  }

  @Test
  void radiansAreReportedAndCorrected() {
    Rig rig = thereAndBack().play(Rig.gyro(rate -> rate.times(Math.toRadians(1))));

    assertThat(rig.faults).containsExactly(Fault.GYRO_RADIANS);
    assertThat(rig.at(8.5).getTiltRateDps()).isCloseTo(70, within(3.0));
  }

  @Test
  void aGyroscopeWithSwappedAxesIsNoLongerUsed() {
    Rig rig = thereAndBack().tip(70, 1).hold(4).play(Rig.gyro(rate -> new Vector(0, rate.x(), 0)));

    assertThat(rig.faults).containsExactly(Fault.GYRO_DISAGREES);
    assertThat(rig.last().isGyroReady()).isFalse();
    assertThat(rig.last().getTiltUprightDegrees()).isCloseTo(70, within(3.0));
  }

  @Test
  void aDeadGyroscopeIsNoticedWhileWalking() {
    Rig rig = new Rig(100).walk(6).play(Rig.gyro(rate -> Vector.ZERO));

    assertThat(rig.faults).containsExactly(Fault.GYRO_STUCK);
  }

  @Test
  void aStuckSensorIsReportedOnce() {
    Rig rig = new Rig(100).hold(30).play(s -> Sample.of(s.t(), 0.1, 0.2, 0.97, 3, 2, 1));

    assertThat(rig.faults).containsExactly(Fault.STUCK);
  }

  @Test
  void metresPerSecondSquaredAreReported() {
    Rig rig = new Rig(100).hold(12).play(s -> Sample.of(s.t(), 0, 0, s.az() * 9.81));

    assertThat(rig.faults).containsExactly(Fault.NO_GRAVITY);
  }

  @Test
  void aSensorThatReadsFarFromOneGAtRestIsReportedOnceThoughItIsThenCarriedAbout() {
    Rig rig = new Rig(100).hold(12).walk(25).hold(25);

    rig.play(s -> Sample.of(s.t(), s.ax() + 0.4, s.ay(), s.az() + 0.7));

    assertThat(rig.faults).containsExactly(Fault.NO_GRAVITY);
  }

  @Test
  void withNoGyroscopeAQuickTurnIsNoLossOfHeight() {
    Rig rig = new Rig(100).hold(3).tip(180, 0.4).hold(0.3).tip(-180, 0.4).hold(2);

    rig.play(s -> Sample.of(s.t(), s.ax(), s.ay(), s.az()));

    assertThat(rig.motions).allMatch(it -> it.getDropM() < 0.1 && it.getDescentMps() < 0.2);
  }

  @Test
  void uprightIsLearnedFromWalkingWhateverPostureCameFirst() {
    Rig rig = new Rig(100).hold(2).tip(85, 1).hold(1).walk(6).tip(-85, 1).hold(2).play();

    assertThat(rig.at(9.9).isWalking()).isTrue();
    assertThat(rig.at(9.9).getTiltUprightDegrees()).isLessThan(8);
    assertThat(rig.last().getTiltUprightDegrees()).isCloseTo(85, within(8.0));
  }

  @Test
  void aFewRhythmicMovesOnTheFloorAreNotWalking() {
    Rig rig = new Rig(100).walk(6).tip(85, 1).hold(1).walk(6).play();

    assertThat(rig.last().isWalking()).isFalse();
    assertThat(rig.last().getTiltUprightDegrees()).isGreaterThan(70);
  }

  @Test
  void gravityIsFoundAgainAfterATurnThatTheGyroscopeMissed() {
    Rig rig =
        new Rig(100)
            .hold(2)
            .tip(90, 0.1)
            .walk(3)
            .play(Rig.gyro(rate -> rate.length() > 500 ? Vector.ZERO : rate));

    assertThat(rig.faults).isEmpty();
    assertThat(rig.last().getUpY()).isGreaterThan(0.98);
    assertThat(rig.last().getDropM()).isCloseTo(0, within(0.3));
  }

  @Test
  void aShortGapIsBridgedAndALongOneIsSkipped() {
    Rig rig =
        new Rig(100)
            .hold(6)
            .play(s -> s.t() > 1 && s.t() < 1.2 || s.t() > 3 && s.t() < 5 ? s.at(Double.NaN) : s);

    assertThat(rig.at(1.1).getT()).isEqualTo(1.1);
    assertThat(rig.at(3.1).getT()).isGreaterThanOrEqualTo(5);
    assertThat(rig.motions).allMatch(motion -> Math.abs(motion.getMagnitudeG() - 1) < 0.02);
  }

  private static Rig falling() {
    return new Rig(100).walk(4).tip(30, 0.3).sink(0.6, 0.2);
  }

  private static Rig thereAndBack() {
    return new Rig(100).hold(2).tip(70, 1).hold(5).tip(-70, 1).hold(4);
  }
}
