package org.fallgate.simulator.ble;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.sensor.Sample;

/** A WT901BLE: 10 Hz from the factory, faster once unlocked and told. */
final class WitMotionFirmware extends Firmware {
  private static final int FRAME_BYTES = 20;
  private static final int FRAMES_PER_NOTIFICATION = 4;
  private static final double FACTORY_HZ = 10;
  private static final Map<String, Double> RATES =
      Map.of("ffaa030600", 10.0, "ffaa030800", 50.0, "ffaa030900", 100.0, "ffaa030b00", 200.0);

  private boolean unlocked;
  private double rateHz = FACTORY_HZ;
  private double savedHz = FACTORY_HZ;

  @Override
  Identity identity() {
    String base = "-0000-1000-8000-00805f9a34fb";
    return new Identity(
        "WT901BLE68", "0000ffe5" + base, true, "0000ffe4" + base, "0000ffe9" + base, false);
  }

  @Override
  List<byte[]> command(byte[] value) {
    String command = HexFormat.of().formatHex(value);
    if (command.equals("ffaa276400")) {
      double centivolts = 340 + 56 * Math.sqrt(batteryPercent() / 100.0);
      return List.of(putCounts(frame(FRAME_BYTES, 0x55, 0x71), 1, 0x64, centivolts).array());
    } else if (command.equals("ffaa6988b5")) {
      unlocked = true;
    } else if (unlocked && command.equals("ffaa000000")) {
      savedHz = rateHz;
    } else if (unlocked) {
      rateHz = RATES.getOrDefault(command, rateHz);
    }
    return List.of();
  }

  @Override
  boolean isStarted() {
    return rateHz > FACTORY_HZ;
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
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    for (Sample s : readings) {
      var frame = putCounts(frame(FRAME_BYTES, 0x55, 0x61), 32768 / 16.0, s.ax(), s.ay(), s.az());
      frames.writeBytes(putCounts(frame, 32768 / 2000.0, s.gx(), s.gy(), s.gz()).array());
    }
    return cut(frames.toByteArray(), FRAMES_PER_NOTIFICATION * FRAME_BYTES);
  }

  @Override
  void disconnected() {
    unlocked = false;
    rateHz = savedHz;
  }
}
