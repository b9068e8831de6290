package org.fallgate.simulator.wearable.ble;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.fallgate.gateway.signal.Sample;

/** A home-built sensor that prints stamped lines into a serial service, unasked. */
final class TextFirmware extends Firmware {
  private static final String NORDIC = "-b5a3-f393-e0a9-e50e24dcca9e";
  private static final String STANDARD = "-0000-1000-8000-00805f9b34fb";

  static final Identity NORDIC_UART =
      new Identity(
          "Belt", "6e400001" + NORDIC, true, "6e400003" + NORDIC, "6e400002" + NORDIC, true);

  static final Identity HM10 =
      new Identity(
          "HMSoft",
          "0000ffe0" + STANDARD,
          true,
          "0000ffe1" + STANDARD,
          "0000ffe1" + STANDARD,
          false);

  private static final int READINGS_PER_BATTERY_LINE = 100;

  private final Identity identity;
  private long count;

  TextFirmware(Identity identity) {
    this.identity = identity;
  }

  @Override
  Identity identity() {
    return identity;
  }

  @Override
  List<byte[]> command(byte[] value) {
    return List.of();
  }

  @Override
  boolean isStarted() {
    return true;
  }

  /** An HM-10 carries only 20 bytes a packet, so it is given half the rate. */
  @Override
  boolean hasClock() {
    return true;
  }

  @Override
  double rateHz() {
    return identity.equals(HM10) ? 50 : 100;
  }

  @Override
  List<byte[]> encode(List<Sample> readings) {
    StringBuilder text = new StringBuilder();
    for (Sample s : readings) {
      text.append(
          String.format(Locale.ROOT, "%.0f,%.3f,%.3f,%.3f", s.t() * 1000, s.ax(), s.ay(), s.az()));
      if (s.hasGyro()) {
        text.append(String.format(Locale.ROOT, ",%.1f,%.1f,%.1f", s.gx(), s.gy(), s.gz()));
      }
      text.append("\r\n");
      if (!identity.batteryService() && count++ % READINGS_PER_BATTERY_LINE == 0) {
        text.append("battery,").append(batteryPercent()).append("\r\n");
      }
    }
    byte[] bytes = text.toString().getBytes(StandardCharsets.US_ASCII);
    return cut(bytes, identity.equals(HM10) ? 20 : 244);
  }

  @Override
  void disconnected() {
    count = 0;
  }
}
