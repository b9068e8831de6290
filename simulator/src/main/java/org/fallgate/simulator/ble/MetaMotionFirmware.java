package org.fallgate.simulator.ble;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.fallgate.gateway.sensor.Sample;

/** A MetaMotionS: each sensor sends once it has been told to notify, to sample and to power on. */
final class MetaMotionFirmware extends Firmware {
  private static final Set<String> ACCELEROMETER_ON = Set.of("030401", "03020100", "030101");
  private static final Set<String> GYROSCOPE_ON = Set.of("130401", "13020100", "130101");

  private final Set<String> obeyed = new HashSet<>();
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
    obeyed.add(command);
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
    return obeyed.containsAll(ACCELEROMETER_ON) && obeyed.containsAll(GYROSCOPE_ON);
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
      if (obeyed.containsAll(ACCELEROMETER_ON)) {
        notifications.add(putCounts(frame(8, 0x03, 4), countsPerG, s.ax(), s.ay(), s.az()).array());
      }
      if (obeyed.containsAll(GYROSCOPE_ON)) {
        notifications.add(
            putCounts(frame(8, 0x13, 4), countsPerDps, s.gx(), s.gy(), s.gz()).array());
      }
    }
    return notifications;
  }

  @Override
  void disconnected() {
    obeyed.clear();
  }
}
