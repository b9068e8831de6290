package org.fallgate.simulator.wearable.ble;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.signal.Sample;

/**
 * A WT901BLE as the maker's app may leave it: at 10 Hz, with other numbers than motion in its
 * frames, until it is unlocked and told.
 */
final class WitMotionFirmware extends Firmware {
  private static final int FRAME_BYTES = 20;
  private static final int FRAMES_PER_NOTIFICATION = 4;
  private static final double FACTORY_HZ = 10;
  private static final Sample OTHER_NUMBERS = Sample.of(0, 0.1, 0.2, 0.9, 1, 2, 3);
  private static final Map<String, Double> RATES =
      Map.of("ffaa030600", 10.0, "ffaa030800", 50.0, "ffaa030900", 100.0, "ffaa030b00", 200.0);

  /** Centivolts at 0%, 5%, 10% and so on. */
  private static final int[] DISCHARGE = {
    340, 350, 368, 370, 373, 375, 377, 378, 379, 381, 382, 385, 387, 389, 391, 393, 394, 395, 396,
    398, 399
  };

  private boolean unlocked;
  private double rateHz = FACTORY_HZ;
  private double savedHz = FACTORY_HZ;
  private boolean sendsMotion;
  private boolean savedSendsMotion;
  private int saves;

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
      int step = Math.max(0, Math.min(DISCHARGE.length - 1, Math.round(batteryPercent() / 5f)));
      double centivolts = DISCHARGE[step];
      return List.of(putCounts(frame(FRAME_BYTES, 0x55, 0x71), 1, 0x64, centivolts).array());
    } else if (command.equals("ffaa6988b5")) {
      unlocked = true;
    } else if (unlocked && command.equals("ffaa000000")) {
      saves++;
      savedHz = rateHz;
      savedSendsMotion = sendsMotion;
    } else if (unlocked && command.startsWith("ffaa96")) {
      sendsMotion = command.equals("ffaa960000");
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
    for (Sample reading : readings) {
      Sample s = sendsMotion ? reading : OTHER_NUMBERS;
      var frame = putCounts(frame(FRAME_BYTES, 0x55, 0x61), 32768 / 16.0, s.ax(), s.ay(), s.az());
      frames.writeBytes(putCounts(frame, 32768 / 2000.0, s.gx(), s.gy(), s.gz()).array());
    }
    return cut(frames.toByteArray(), FRAMES_PER_NOTIFICATION * FRAME_BYTES);
  }

  @Override
  void disconnected() {
    unlocked = false;
    rateHz = savedHz;
    sendsMotion = savedSendsMotion;
  }

  /** How often its flash has been written. */
  int saves() {
    return saves;
  }
}
