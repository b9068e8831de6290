package org.fallgate.rules.event;

import java.util.Arrays;
import java.util.Optional;

/**
 * The numbers in a {@link Motion}. Rules and model manifests use the same names. All but the first
 * nine are the same however the sensor is turned.
 */
public enum Signal {
  /** Acceleration along the sensor's x axis, g, with gravity. */
  AX("ax"),
  /** The same along y. */
  AY("ay"),
  /** The same along z. */
  AZ("az"),
  /** Rotation about the sensor's x axis, °/s, with bias removed. */
  GX("gx"),
  /** The same about y. */
  GY("gy"),
  /** The same about z. */
  GZ("gz"),
  /** The x part of the unit vector that points up, in the sensor's axes. */
  UP_X("upX"),
  /** Its y part. */
  UP_Y("upY"),
  /** Its z part. */
  UP_Z("upZ"),
  /** Size of the acceleration: 1 at rest, 0 in free fall. */
  MAGNITUDE_G("magnitudeG"),
  /** Upward acceleration, without gravity. */
  VERTICAL_G("verticalG"),
  /** Size of the horizontal acceleration. */
  HORIZONTAL_G("horizontalG"),
  /** Horizontal acceleration in the direction in which the trunk is tipping. */
  LEAN_G("leanG"),
  /** Downward speed; negative when rising. */
  DESCENT_MPS("descentMps"),
  /** Horizontal speed gained or lost in the last second or so. */
  HORIZONTAL_MPS("horizontalMps"),
  /** Height lost in the last second or two; negative when rising. */
  DROP_M("dropM"),
  /** How fast the trunk is tipping. */
  TILT_RATE_DPS("tiltRateDps"),
  /** How fast it is turning about the vertical, either way. */
  YAW_RATE_DPS("yawRateDps"),
  /** Tilt against one second ago. */
  TILT_RECENT_DEGREES("tiltRecentDegrees"),
  /** Tilt against four seconds ago. */
  TILT_EARLIER_DEGREES("tiltEarlierDegrees"),
  /** Tilt against the wearer's walking posture. */
  TILT_UPRIGHT_DEGREES("tiltUprightDegrees"),
  /** Mean size of the movement over the last half second or so. */
  ACTIVITY_G("activityG"),
  /** Downward speed from acceleration alone. */
  PLAIN_DESCENT_MPS("plainDescentMps"),
  /** Acceleration across its own recent direction. */
  PLAIN_ACROSS_G("plainAcrossG"),
  /** Tilt against one second ago, from acceleration alone. */
  PLAIN_TILT_RECENT_DEGREES("plainTiltRecentDegrees"),
  /** Tilt against four seconds ago, from acceleration alone. */
  PLAIN_TILT_EARLIER_DEGREES("plainTiltEarlierDegrees"),
  /** The largest magnitude among the samples since the last grid point, before any averaging. */
  PEAK_G("peakG"),
  /** Height gained in a movement of 1.2 s that ended about 0.7 s ago; negative for a loss. */
  RISE_M("riseM"),
  /** Slow tilting over the last minute, as a multiple of the sensor's noise; about 1 on a table. */
  BREATH_RATIO("breathRatio");

  public static final int COUNT = values().length;

  private final String word;

  Signal(String word) {
    this.word = word;
  }

  /** The name in EPL and in manifests. */
  public String word() {
    return word;
  }

  public static Optional<Signal> named(String word) {
    return Arrays.stream(values()).filter(signal -> signal.word.equals(word)).findFirst();
  }
}
