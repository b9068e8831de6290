package org.fallgate.gateway.sensor.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/** WitMotion WT901BLE. Protocol: github.com/WITMOTION/WitBluetooth_BWT901BLE5_0. */
final class WitMotion extends FixedFrames {
  static final double RATE_HZ = 100;

  // These UUIDs end in 9a34fb, one digit away from the Bluetooth base UUID.
  static final GattProfile PROFILE =
      new GattProfile(
          List.of("WT9"),
          "0000ffe5-0000-1000-8000-00805f9a34fb",
          "0000ffe4-0000-1000-8000-00805f9a34fb",
          "0000ffe9-0000-1000-8000-00805f9a34fb",
          List.of(
              "ffaa6988b5", // unlock
              "ffaa960000", // frames hold motion: another mode has the same header
              "ffaa030900", // 100 Hz
              "ffaa1f0300"), // 42 Hz bandwidth: 20 Hz would blunt an impact
          List.of("ffaa000000"),
          List.of("ffaa276400"),
          100);

  private static final byte MOTION = 0x61;
  private static final byte REGISTERS = 0x71;
  private static final short VOLTAGE_REGISTER = 0x64;
  private static final int FRAME_BYTES = 20;
  private static final double G_PER_COUNT = 16.0 / 32768;
  private static final double DPS_PER_COUNT = 2000.0 / 32768;

  /** The maker's discharge curve: centivolts, and the charge in percent at each. */
  private static final int[][] CHARGE = {
    {340, 0}, {350, 5}, {368, 10}, {370, 15}, {373, 20}, {377, 30},
    {379, 40}, {382, 50}, {387, 60}, {393, 75}, {396, 90}, {399, 100}
  };

  /** A model with a memory card appends the date: the least and most that each byte can be. */
  private static final int[][] DATE = {
    {0, 99}, {1, 12}, {1, 31}, {0, 23}, {0, 59}, {0, 59}, {0, 255}, {0, 3}
  };

  WitMotion() {
    super(DATE.length);
  }

  @Override
  int length(byte first, byte second) {
    return first == 0x55 && (second == MOTION || second == REGISTERS) ? FRAME_BYTES : 0;
  }

  @Override
  boolean isTrailer(byte[] bytes, int at) {
    for (int i = 0; i < DATE.length && at + i < bytes.length; i++) {
      int value = bytes[at + i] & 0xff;
      if (value < DATE[i][0] || value > DATE[i][1]) {
        return false;
      }
    }
    return true;
  }

  @Override
  void read(ByteBuffer frame, Output output) {
    if (frame.get(1) == MOTION) {
      output.reading(
          Sample.of(
              NO_CLOCK,
              frame.getShort(2) * G_PER_COUNT,
              frame.getShort(4) * G_PER_COUNT,
              frame.getShort(6) * G_PER_COUNT,
              frame.getShort(8) * DPS_PER_COUNT,
              frame.getShort(10) * DPS_PER_COUNT,
              frame.getShort(12) * DPS_PER_COUNT));
    } else if (frame.getShort(2) == VOLTAGE_REGISTER) {
      output.battery(percent(frame.getShort(4)));
    }
  }

  private static int percent(int centivolts) {
    for (int i = 1; i < CHARGE.length; i++) {
      int[] below = CHARGE[i - 1];
      int[] above = CHARGE[i];
      if (centivolts < above[0]) {
        double share = Math.max(0, centivolts - below[0]) / (double) (above[0] - below[0]);
        return (int) Math.round(below[1] + share * (above[1] - below[1]));
      }
    }
    return 100;
  }
}
