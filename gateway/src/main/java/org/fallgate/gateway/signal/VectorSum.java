package org.fallgate.gateway.signal;

/** A running sum of vectors that allocates nothing, for what is added at every sample. */
final class VectorSum {
  private double x;
  private double y;
  private double z;

  void add(double dx, double dy, double dz) {
    x += dx;
    y += dy;
    z += dz;
  }

  void add(Vector vector) {
    add(vector.x(), vector.y(), vector.z());
  }

  Vector times(double factor) {
    return new Vector(x * factor, y * factor, z * factor);
  }

  void clear() {
    x = 0;
    y = 0;
    z = 0;
  }
}
