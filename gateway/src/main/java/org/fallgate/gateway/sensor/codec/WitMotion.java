package org.fallgate.gateway.sensor.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.fallgate.gateway.sensor.Sample;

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
              "ffaa030900", // 100 Hz
              "ffaa1f0300"), // 42 Hz bandwidth: 20 Hz would blunt an impact
          List.of("ffaa000000"),
          List.of("ffaa276400"),
          100);

  private static final byte MOTION = 0x61;
  private static final byte REGISTERS = 0x71;
  private static final short VOLTAGE_REGISTER = 0x64;
  private static final int EMPTY_CENTIVOLTS = 340;
  private static final int FULL_CENTIVOLTS = 396;
  private static final double G_PER_COUNT = 16.0 / 32768;
  private static final double DPS_PER_COUNT = 2000.0 / 32768;

  WitMotion() {
    super(20);
  }

  @Override
  boolean isHeader(byte first, byte second) {
    return first == 0x55 && (second == MOTION || second == REGISTERS);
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
      // A lithium cell holds little charge in the lower half of its voltage range.
      double share =
          (frame.getShort(4) - EMPTY_CENTIVOLTS) / (double) (FULL_CENTIVOLTS - EMPTY_CENTIVOLTS);
      output.battery((int) Math.round(100 * Math.pow(Math.max(0, Math.min(1, share)), 2)));
    }
  }
}
