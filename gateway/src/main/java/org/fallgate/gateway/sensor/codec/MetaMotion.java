package org.fallgate.gateway.sensor.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/**
 * MbientLab MetaMotion with a BMI270. Protocol: github.com/mbientlab/MetaWear-SDK-Cpp. The two
 * sensors notify separately, three samples at a time in packed mode; each frame of accelerations is
 * joined with the frame of rotations that follows it.
 */
final class MetaMotion extends FixedFrames {
  static final double RATE_HZ = 100;

  static final GattProfile PROFILE =
      new GattProfile(
          List.of("MetaWear"),
          "326a9000-85cb-9195-d9dd-464cfbbae75a",
          "326a9006-85cb-9195-d9dd-464cfbbae75a",
          "326a9001-85cb-9195-d9dd-464cfbbae75a",
          List.of(
              "110906000c0000009001", // ask for a 7.5-15 ms connection interval
              "0303a803", // accelerometer: 100 Hz, 16 g
              "13032800", // gyroscope: 100 Hz, 2000 degrees a second
              "030400", // no single samples, which another program may have left on
              "130400",
              "030501", // notify, packed
              "130501",
              "03020100", // sample
              "13020100",
              "030101", // power on
              "130101"),
          List.of(),
          List.of(),
          0);

  private static final byte ACCELEROMETER = 0x03;
  private static final byte GYROSCOPE = 0x13;
  private static final byte SINGLE = 0x04;
  private static final byte PACKED = 0x05;
  private static final int PACKED_SAMPLES = 3;
  private static final int HEADER_BYTES = 2;
  private static final int SAMPLE_BYTES = 6;
  private static final double COUNTS_PER_G = 2048;
  private static final double COUNTS_PER_DPS = 16.4;

  /**
   * How many further accelerations the newest rotation may serve. Past that nothing is emitted, so
   * that the link is started afresh, and so that a BMI160 board, whose scale differs, is never
   * misread.
   */
  private static final int MAX_ROTATION_REUSES = 4;

  private final double[][] accelerations = new double[PACKED_SAMPLES][3];
  private final double[][] rotations = new double[PACKED_SAMPLES][3];
  private int accelerationCount;
  private int rotationCount;
  private int rotationUses;

  MetaMotion() {
    super(0);
  }

  @Override
  int length(byte first, byte second) {
    if ((first != ACCELEROMETER && first != GYROSCOPE) || (second != SINGLE && second != PACKED)) {
      return 0;
    }
    return HEADER_BYTES + SAMPLE_BYTES * (second == PACKED ? PACKED_SAMPLES : 1);
  }

  @Override
  void read(ByteBuffer frame, Output output) {
    if (frame.get(0) == ACCELEROMETER) {
      emit(output);
      accelerationCount = scale(frame, COUNTS_PER_G, accelerations);
    } else {
      rotationCount = scale(frame, COUNTS_PER_DPS, rotations);
      rotationUses = 0;
      emit(output);
    }
  }

  private void emit(Output output) {
    int allowedUses = rotationCount == 0 ? 0 : rotationCount + MAX_ROTATION_REUSES;
    for (int i = 0; i < accelerationCount && rotationUses < allowedUses; i++) {
      double[] a = accelerations[i];
      double[] g = rotations[Math.min(rotationUses++, rotationCount - 1)];
      output.reading(Sample.of(NO_CLOCK, a[0], a[1], a[2], g[0], g[1], g[2]));
    }
    accelerationCount = 0;
  }

  /** Returns how many samples the frame held. */
  private static int scale(ByteBuffer frame, double countsPerUnit, double[][] samples) {
    int count = (frame.limit() - HEADER_BYTES) / SAMPLE_BYTES;
    for (int i = 0; i < count; i++) {
      for (int axis = 0; axis < 3; axis++) {
        samples[i][axis] =
            frame.getShort(HEADER_BYTES + SAMPLE_BYTES * i + Short.BYTES * axis) / countsPerUnit;
      }
    }
    return count;
  }
}
