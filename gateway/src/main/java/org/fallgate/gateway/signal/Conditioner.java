package org.fallgate.gateway.signal;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import org.fallgate.rules.event.Gap;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.fallgate.rules.event.Walk;
import org.jspecify.annotations.Nullable;

/**
 * Turns one wearer's screened samples into {@link Motion} at 100 Hz, using only the past. One
 * thread drives it at a time.
 */
public final class Conditioner {
  // A sensor rattles on its belt at each step, faster than any trunk can turn.
  private static final double TRUNK_S = 0.05;
  private static final double LOST_DEGREES = 35;
  // Between the last half second and the whole second, so that no bias enters it.
  private static final double TOPPLING_DPS = 20;
  private static final double AT_REST_DPS = 8;
  private static final double AT_REST_G = 0.05;
  // A bridged gap this long has hidden enough of a movement to make the next moments unreliable.
  private static final double BLIND_GAP_S = 0.25;
  private static final double BLIND_FOR_S = 0.5;
  // Time enough to take the sensor off and put it on again.
  private static final double UNSEEN_S = 5;

  private final Consumer<Motion> motions;
  private final Consumer<Fault> newFaults;
  private final GapMeter gaps;
  private final GaitMeter gait;
  private final Resampler resampler = new Resampler(this::point);
  private final FlatlineDetector flatLines = new FlatlineDetector();
  private final WindowStatistics recent = new WindowStatistics();
  private final GyroBias bias = new GyroBias();
  private final GyroCheck check = new GyroCheck();
  private final Trajectory trajectory = new Trajectory();
  private final RiseMeter rise = new RiseMeter();
  private final BreathMeter breath = new BreathMeter();
  private final AccelerometerMotion plain = new AccelerometerMotion();
  private final UprightEstimator upright = new UprightEstimator();
  private final DirectionHistory trail = new DirectionHistory();
  private final DirectionHistory plainTrail = new DirectionHistory();
  private final Set<Fault> faults = EnumSet.noneOf(Fault.class);
  private Vector trunkRateDps = Vector.ZERO;
  private boolean hasGyro = true;
  private double peakG;
  private double newestT;
  private double blindUntilT;

  /** {@code newFaults} hears of each fault when it begins. */
  public Conditioner(Consumer<Motion> motions, Consumer<Fault> newFaults) {
    this(motions, newFaults, gap -> {}, walk -> {});
  }

  /** The same, with each gap of over 0.25 s and each bout of walking, shortly after its end. */
  public Conditioner(
      Consumer<Motion> motions,
      Consumer<Fault> newFaults,
      Consumer<Gap> gaps,
      Consumer<Walk> walks) {
    gait = new GaitMeter(upright::couldWalk, walks);
    this.gaps = new GapMeter(upright, trail, gaps);
    this.motions = motions;
    this.newFaults = newFaults;
  }

  /** Takes a sample that has passed a {@link SampleScreen}. */
  public void accept(Sample sample) {
    double stepSeconds = sample.t() - newestT;
    if (stepSeconds > BLIND_GAP_S) {
      blindUntilT = sample.t() + BLIND_FOR_S;
      gaps.missed(newestT, sample.t());
    }
    if (stepSeconds > UNSEEN_S) {
      upright.unseen();
    }
    newestT = sample.t();
    hasGyro = sample.hasGyro();
    flatLines.accept(sample, plain.activityG());
    peakG = Math.max(peakG, sample.magnitudeG());
    resampler.accept(sample);
    if (stepSeconds <= BLIND_GAP_S) {
      gaps.sample(sample, stepSeconds);
    }
  }

  /** Says that the samples have stopped, so a gap or a walk that is being measured is told now. */
  public void silent() {
    gaps.finish();
    gait.restart();
  }

  /** The bout of walking that has not ended yet, if there is one. */
  public @Nullable Walk walkSoFar() {
    return gait.soFar();
  }

  /** Says whether the wearer is down after a fall, when upright is relearned only reluctantly. */
  public void down(boolean down) {
    upright.down(down);
  }

  /** Null during the first second. */
  public @Nullable UprightPosture upright() {
    return upright.known();
  }

  /** Takes upright from before a restart. Call it before the first sample. */
  public void restore(UprightPosture known) {
    upright.restore(known);
  }

  /** What a gap that began now would start from; null before the first motion. */
  public @Nullable LastSeen lastSeen() {
    return gaps.lastSeen();
  }

  /** Says that the first sample, which is still to come, ends a gap that began before a restart. */
  public void followGap(LastSeen before, double lengthSeconds) {
    gaps.begin(before, -lengthSeconds);
  }

  public boolean hasGyro() {
    return hasGyro;
  }

  /** Whether the gyroscope is there and sound, though its bias may not be known yet. */
  public boolean gyroSound() {
    return hasGyro && check.trusted() && !flatLines.gyroStuck();
  }

  /** Whether the accelerometer reads so wrongly that no fall would be seen. */
  public boolean blind() {
    return faults.contains(Fault.STUCK) || faults.contains(Fault.NO_GRAVITY);
  }

  public boolean biasKnown() {
    return bias.known();
  }

  public Set<Fault> faults() {
    return Set.copyOf(faults);
  }

  private void point(long tick, Vector accelG, Vector reportedRate, boolean afterBreak) {
    if (afterBreak) {
      recent.reset();
      check.reset();
      trajectory.restart();
      rise.restart();
      breath.restart();
      gait.restart();
      plain.restart();
    }
    if (recent.add(accelG, reportedRate)) {
      learn();
    }
    Vector unbiased = reportedRate.minus(bias.dps());
    check.turn(unbiased);
    boolean withGyro = gyroSound() && bias.known();
    Vector rateDps = withGyro ? unbiased.times(check.factor()) : Vector.ZERO;
    trunkRateDps = trunkRateDps.toward(rateDps, Resampler.STEP_S / TRUNK_S);
    plain.step(accelG);
    breath.step(accelG);
    gait.step(tick * Resampler.STEP_S, accelG);
    boolean atRest =
        recent.still()
            && rateDps.length() < AT_REST_DPS
            && accelG.minus(recent.accelG()).length() < AT_REST_G;
    trajectory.step(accelG, rateDps, withGyro, atRest);
    rise.step(trajectory.verticalG());
    trail.add(trajectory.up());
    double tippedDegrees =
        Math.max(
            trajectory.up().degreesTo(trail.secondsAgo(1)),
            trajectory.up().degreesTo(trail.secondsAgo(4)));
    upright.step(trajectory, tippedDegrees, recent.still());
    plainTrail.add(plain.up());
    boolean gyroReady = withGyro && !check.inDoubt() && newestT >= blindUntilT;
    Motion motion =
        new Motion(
            tick,
            signals(accelG, rateDps),
            gyroReady,
            upright.walking(gait.walking(tick * Resampler.STEP_S)));
    gaps.follow(motion);
    motions.accept(motion);
    peakG = 0;
  }

  private void learn() {
    // The gyroscope overran its range, or missed a turn in a gap.
    Vector feltUp = recent.accelG().unit();
    if (recent.steady() && feltUp.degreesTo(trajectory.up()) > LOST_DEGREES && !toppling(feltUp)) {
      trajectory.reseat(recent.accelG());
    }
    if (hasGyro) {
      boolean leapt = bias.update(recent);
      if (leapt) {
        check.reset();
      }
      boolean reread = bias.known() && recent.steady() && check.compare(recent.accelG().unit());
      if (leapt || reread) {
        trajectory.reseat(recent.accelG());
      }
    }
    note(Fault.STUCK, flatLines.stuck());
    note(Fault.NO_GRAVITY, flatLines.noGravity());
    note(Fault.GYRO_STUCK, flatLines.gyroStuck());
    note(Fault.GYRO_DISAGREES, !check.trusted() && !flatLines.gyroStuck());
    note(Fault.GYRO_MIRRORED, check.factor() < 0);
    note(Fault.GYRO_RADIANS, Math.abs(check.factor()) > 1);
  }

  /** A body that topples freely feels its weight along its spine, as if it still stood. */
  private boolean toppling(Vector feltUp) {
    Vector fasterDps = recent.rateDps().minus(recent.wholeRateDps());
    return fasterDps.across(feltUp).length() > TOPPLING_DPS;
  }

  private void note(Fault fault, boolean present) {
    if (!present) {
      faults.remove(fault);
    } else if (faults.add(fault)) {
      newFaults.accept(fault);
    }
  }

  private float[] signals(Vector accelG, Vector rateDps) {
    float[] values = new float[Signal.COUNT];
    Vector up = trajectory.up();
    put(values, Signal.AX, accelG);
    put(values, Signal.GX, rateDps);
    put(values, Signal.UP_X, up);
    put(values, Signal.MAGNITUDE_G, accelG.length());
    put(values, Signal.PEAK_G, Math.max(peakG, accelG.length()));
    put(values, Signal.VERTICAL_G, trajectory.verticalG());
    put(values, Signal.HORIZONTAL_G, trajectory.horizontalG().length());
    // The way the head is moving. The added 10 °/s fades the signal out when that has no meaning.
    Vector tipping = trunkRateDps.cross(up);
    double tiltRateDps = tipping.length();
    put(values, Signal.LEAN_G, trajectory.horizontalG().dot(tipping) / (tiltRateDps + 10));
    put(values, Signal.DESCENT_MPS, trajectory.descentMps());
    put(values, Signal.HORIZONTAL_MPS, trajectory.horizontalMps());
    put(values, Signal.DROP_M, trajectory.dropM());
    put(values, Signal.RISE_M, rise.riseM());
    put(values, Signal.BREATH_RATIO, breath.ratio());
    put(values, Signal.TILT_RATE_DPS, tiltRateDps);
    put(values, Signal.YAW_RATE_DPS, Math.abs(trunkRateDps.dot(up)));
    put(values, Signal.TILT_RECENT_DEGREES, up.degreesTo(trail.secondsAgo(1)));
    put(values, Signal.TILT_EARLIER_DEGREES, up.degreesTo(trail.secondsAgo(4)));
    put(values, Signal.TILT_UPRIGHT_DEGREES, up.degreesTo(upright.direction()));
    put(values, Signal.ACTIVITY_G, plain.activityG());
    Vector plainUp = plain.up();
    put(values, Signal.PLAIN_DESCENT_MPS, plain.descentMps());
    put(values, Signal.PLAIN_ACROSS_G, accelG.across(plainUp).length());
    put(values, Signal.PLAIN_TILT_RECENT_DEGREES, plainUp.degreesTo(plainTrail.secondsAgo(1)));
    put(values, Signal.PLAIN_TILT_EARLIER_DEGREES, plainUp.degreesTo(plainTrail.secondsAgo(4)));
    return values;
  }

  private static void put(float[] values, Signal signal, double value) {
    values[signal.ordinal()] = (float) value;
  }

  private static void put(float[] values, Signal first, Vector vector) {
    values[first.ordinal()] = (float) vector.x();
    values[first.ordinal() + 1] = (float) vector.y();
    values[first.ordinal() + 2] = (float) vector.z();
  }
}
