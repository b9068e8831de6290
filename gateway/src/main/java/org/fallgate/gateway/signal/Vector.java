package org.fallgate.gateway.signal;

/** Three numbers in a right-handed frame. */
public record Vector(double x, double y, double z) {
  public static final Vector ZERO = new Vector(0, 0, 0);

  public static Vector accelerationOf(Sample sample) {
    return new Vector(sample.ax(), sample.ay(), sample.az());
  }

  public static Vector rotationOf(Sample sample) {
    return new Vector(sample.gx(), sample.gy(), sample.gz());
  }

  public Vector plus(Vector other) {
    return new Vector(x + other.x, y + other.y, z + other.z);
  }

  public Vector minus(Vector other) {
    return new Vector(x - other.x, y - other.y, z - other.z);
  }

  public Vector times(double factor) {
    return new Vector(x * factor, y * factor, z * factor);
  }

  public double dot(Vector other) {
    return x * other.x + y * other.y + z * other.z;
  }

  public Vector cross(Vector other) {
    return new Vector(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  public double length() {
    return Math.sqrt(dot(this));
  }

  /** The same direction at length one; the z axis if there is no direction. */
  public Vector unit() {
    double length = length();
    return length < 1e-9 ? new Vector(0, 0, 1) : times(1 / length);
  }

  /** Moves a share of the way to another vector. */
  public Vector toward(Vector other, double share) {
    return new Vector(
        x + (other.x - x) * share, y + (other.y - y) * share, z + (other.z - z) * share);
  }

  /** The part at right angles to a unit vector. */
  public Vector across(Vector unit) {
    double along = dot(unit);
    return new Vector(x - unit.x * along, y - unit.y * along, z - unit.z * along);
  }

  /**
   * How a vector that is fixed in the room looks after the sensor has turned at {@code rateDps} for
   * a short time. The Cayley form needs no trigonometry and keeps the length at any rate.
   */
  public Vector afterTurning(Vector rateDps, double seconds) {
    // Written out, since the vectors in between were a quarter of all that the gateway allocated.
    double half = -Math.toRadians(seconds) / 2;
    double hx = rateDps.x * half;
    double hy = rateDps.y * half;
    double hz = rateDps.z * half;
    double cx = hy * z - hz * y;
    double cy = hz * x - hx * z;
    double cz = hx * y - hy * x;
    double scale = 2 / (1 + (hx * hx + hy * hy + hz * hz));
    return new Vector(
        x + (cx + (hy * cz - hz * cy)) * scale,
        y + (cy + (hz * cx - hx * cz)) * scale,
        z + (cz + (hx * cy - hy * cx)) * scale);
  }

  /**
   * The angle between two unit vectors, to within 0.005°. Abramowitz and Stegun 4.4.45 stands in
   * for {@link Math#acos}, which would cost more than the rest of the conditioner.
   */
  public double degreesTo(Vector unit) {
    double cosine = dot(unit);
    double c = Math.min(1, Math.abs(cosine));
    double angle =
        Math.sqrt(1 - c) * (1.5707288 + c * (-0.2121144 + c * (0.0742610 - c * 0.0187293)));
    return Math.toDegrees(cosine < 0 ? Math.PI - angle : angle);
  }
}
