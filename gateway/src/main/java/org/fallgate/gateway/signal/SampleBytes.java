package org.fallgate.gateway.signal;

import java.nio.ByteBuffer;

/** A sample in binary, as clips store it and relays send it. Stored clips fix this layout. */
public final class SampleBytes {
  /** The time as a double, six floats, and whether there is a gyroscope. */
  public static final int SIZE = 8 + 6 * 4 + 1;

  private SampleBytes() {}

  public static void write(Sample it, ByteBuffer out) {
    out.putDouble(it.t());
    out.putFloat((float) it.ax()).putFloat((float) it.ay()).putFloat((float) it.az());
    out.putFloat((float) it.gx()).putFloat((float) it.gy()).putFloat((float) it.gz());
    out.put((byte) (it.hasGyro() ? 1 : 0));
  }

  public static Sample read(ByteBuffer in) {
    return new Sample(
        in.getDouble(),
        in.getFloat(),
        in.getFloat(),
        in.getFloat(),
        in.getFloat(),
        in.getFloat(),
        in.getFloat(),
        in.get() != 0);
  }
}
