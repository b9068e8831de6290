package org.fallgate.simulator.wearable.ble;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/**
 * A MetaMotionS: each sensor sends once it has been told to notify, to sample and to power on;
 * single samples from register 4, and three at a time from register 5.
 */
final class MetaMotionFirmware extends Firmware {
  private final Module accelerometer = new Module(0x03);
  private final Module gyroscope = new Module(0x13);
  private double rateHz = 100;
  private double countsPerG = 4096;
  private double countsPerDps = 16.4;

  @Override
  Identity identity() {
    String base = "-85cb-9195-d9dd-464cfbbae75a";
    return new Identity(
        "MetaWear", "326a9000" + base, true, "326a9006" + base, "326a9001" + base, true);
  }

  @Override
  List<byte[]> command(byte[] value) {
    String command = HexFormat.of().formatHex(value);
    accelerometer.obey(value);
    gyroscope.obey(value);
    if (value.length == 4 && command.startsWith("0303")) {
      rateHz = 100 * Math.pow(2, (value[2] & 0x0f) - 8);
      countsPerG = 16384 >> (value[3] & 3);
    } else if (value.length == 4 && command.startsWith("1303")) {
      countsPerDps = 16.4 * (1 << (value[3] & 7));
    }
    return List.of();
  }

  @Override
  boolean isStarted() {
    return accelerometer.sends() && gyroscope.sends();
  }

  @Override
  boolean hasClock() {
    return false;
  }

  @Override
  double rateHz() {
    return rateHz;
  }

  @Override
  List<byte[]> encode(List<Sample> readings) {
    List<byte[]> notifications = new ArrayList<>();
    for (Sample s : readings) {
      accelerometer.sense(notifications, countsPerG, s.ax(), s.ay(), s.az());
      gyroscope.sense(notifications, countsPerDps, s.gx(), s.gy(), s.gz());
    }
    return notifications;
  }

  @Override
  void disconnected() {
    accelerometer.reset();
    gyroscope.reset();
  }

  /** One of the two sensors. Each fills its own packed frames, so they need not be in step. */
  private static final class Module {
    private static final int POWER = 1;
    private static final int SAMPLING = 2;
    private static final int SINGLE = 4;
    private static final int PACKED = 5;

    private final int id;
    private final BitSet registersOn = new BitSet();
    private ByteBuffer packed;

    Module(int id) {
      this.id = id;
      this.packed = emptyPack(id);
    }

    void obey(byte[] command) {
      if (command.length >= 3 && command[0] == id) {
        registersOn.set(command[1] & 0xff, command[2] != 0);
      }
    }

    boolean sends() {
      return isOn(SINGLE) || isOn(PACKED);
    }

    void sense(List<byte[]> notifications, double countsPerUnit, double... axes) {
      if (isOn(SINGLE)) {
        notifications.add(putCounts(frame(8, id, SINGLE), countsPerUnit, axes).array());
      }
      if (isOn(PACKED) && !putCounts(packed, countsPerUnit, axes).hasRemaining()) {
        notifications.add(packed.array());
        packed = emptyPack(id);
      }
    }

    void reset() {
      registersOn.clear();
      packed = emptyPack(id);
    }

    private boolean isOn(int register) {
      return registersOn.get(POWER) && registersOn.get(SAMPLING) && registersOn.get(register);
    }

    private static ByteBuffer emptyPack(int id) {
      return frame(20, id, PACKED);
    }
  }
}
