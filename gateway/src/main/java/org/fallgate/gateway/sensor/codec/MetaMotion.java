package org.fallgate.gateway.sensor.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.fallgate.gateway.sensor.Sample;

/**
 * MbientLab MetaMotion with a BMI270. Protocol: github.com/mbientlab/MetaWear-SDK-Cpp. The two
 * sensors notify separately; each acceleration is joined with the rotation that follows it.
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
              "110906000c0000009001", // ask for a 7.5-15 ms interval, to carry 200 packets a second
              "0303a803", // accelerometer: 100 Hz, 16 g
              "13032800", // gyroscope: 100 Hz, 2000 degrees a second
              "030401", // notify
              "130401",
              "03020100", // sample
              "13020100",
              "030101", // power on
              "130101"),
          List.of(),
          List.of(),
          0);

  private static final byte ACCELEROMETER = 0x03;
  private static final byte GYROSCOPE = 0x13;
  private static final byte DATA = 0x04;
  private static final double COUNTS_PER_G = 2048;
  private static final double COUNTS_PER_DPS = 16.4;

  /**
   * How many accelerations one rotation may serve. Past that nothing is emitted, so that the link
   * is started afresh, and so that a BMI160 board, whose scale differs, is never misread.
   */
  private static final int MAX_ROTATION_USES = 5;

  private final double[] acceleration = new double[3];
  private final double[] rotation = new double[3];
  private boolean accelerationWaits;
  private int rotationUsesLeft;

  MetaMotion() {
    super(8);
  }

  @Override
  boolean isHeader(byte first, byte second) {
    return (first == ACCELEROMETER || first == GYROSCOPE) && second == DATA;
  }

  @Override
  void read(ByteBuffer frame, Output output) {
    if (frame.get(0) == ACCELEROMETER) {
      emit(output);
      scale(frame, COUNTS_PER_G, acceleration);
      accelerationWaits = true;
    } else {
      scale(frame, COUNTS_PER_DPS, rotation);
      rotationUsesLeft = MAX_ROTATION_USES;
      emit(output);
    }
  }

  private void emit(Output output) {
    if (accelerationWaits && rotationUsesLeft > 0) {
      rotationUsesLeft--;
      double[] a = acceleration;
      output.reading(Sample.of(NO_CLOCK, a[0], a[1], a[2], rotation[0], rotation[1], rotation[2]));
    }
    accelerationWaits = false;
  }

  private static void scale(ByteBuffer frame, double countsPerUnit, double[] axes) {
    for (int axis = 0; axis < 3; axis++) {
      axes[axis] = frame.getShort(2 + 2 * axis) / countsPerUnit;
    }
  }
}
