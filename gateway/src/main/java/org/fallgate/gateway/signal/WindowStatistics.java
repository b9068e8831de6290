package org.fallgate.gateway.signal;

/** Means and spreads of the raw signals over the last second, renewed ten times a second. */
final class WindowStatistics {
  private static final int BLOCK_TICKS = 10;
  private static final int HALF_BLOCKS = 5;

  private record Sums(Vector accel, Vector rate, double accelSquares, double rateSquares) {
    static final Sums NONE = new Sums(Vector.ZERO, Vector.ZERO, 0, 0);

    Sums plus(Sums other) {
      return new Sums(
          accel.plus(other.accel),
          rate.plus(other.rate),
          accelSquares + other.accelSquares,
          rateSquares + other.rateSquares);
    }
  }

  private final Sums[] blocks = new Sums[2 * HALF_BLOCKS];
  private Sums open = Sums.NONE;
  private int ticks;
  private long closed;
  private Vector accelG = Vector.ZERO;
  private Vector rateDps = Vector.ZERO;
  private Vector wholeRateDps = Vector.ZERO;
  private boolean still;
  private boolean steady;

  /** Adds one grid point; true when that renewed the figures. */
  boolean add(Vector accel, Vector rate) {
    open = open.plus(new Sums(accel, rate, accel.dot(accel), rate.dot(rate)));
    if (++ticks < BLOCK_TICKS) {
      return false;
    }
    blocks[(int) (closed++ % blocks.length)] = open;
    open = Sums.NONE;
    ticks = 0;
    renew();
    return true;
  }

  void reset() {
    open = Sums.NONE;
    ticks = 0;
    closed = 0;
    still = false;
    steady = false;
  }

  /** The sensor has neither moved nor tipped for half a second, whatever its gyroscope's bias. */
  boolean still() {
    return still;
  }

  /** The posture has held for a second, though the wearer may be walking or running. */
  boolean steady() {
    return steady;
  }

  /** Mean acceleration over the last half second. */
  Vector accelG() {
    return accelG;
  }

  /** Mean rotation over the last half second. */
  Vector rateDps() {
    return rateDps;
  }

  /** Mean rotation over the whole second, which spans a stride. Valid when steady. */
  Vector wholeRateDps() {
    return wholeRateDps;
  }

  private void renew() {
    if (closed < HALF_BLOCKS) {
      return;
    }
    double perTick = 1.0 / (HALF_BLOCKS * BLOCK_TICKS);
    Sums newer = half(0);
    accelG = newer.accel.times(perTick);
    rateDps = newer.rate.times(perTick);
    double accelVariance = newer.accelSquares * perTick - accelG.dot(accelG);
    double rateVariance = newer.rateSquares * perTick - rateDps.dot(rateDps);
    double tipDegrees = block(0).accel.unit().degreesTo(block(HALF_BLOCKS - 1).accel.unit());
    boolean weighted = Math.abs(accelG.length() - 1) < 0.3;
    still = weighted && accelVariance < 0.04 * 0.04 && rateVariance < 4 * 4 && tipDegrees < 1.5;
    if (closed >= blocks.length) {
      Sums older = half(HALF_BLOCKS);
      wholeRateDps = newer.rate.plus(older.rate).times(perTick / 2);
      steady =
          weighted
              && Math.abs(older.accel.length() * perTick - 1) < 0.3
              && older.accel.unit().degreesTo(accelG.unit()) < 10;
    }
  }

  private Sums half(int newestAge) {
    Sums sums = block(newestAge);
    for (int age = newestAge + 1; age < newestAge + HALF_BLOCKS; age++) {
      sums = sums.plus(block(age));
    }
    return sums;
  }

  private Sums block(int age) {
    return blocks[(int) ((closed - 1 - age) % blocks.length)];
  }
}
