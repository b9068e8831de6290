package org.fallgate.gateway.sensor.codec;

import java.util.List;
import java.util.regex.Pattern;
import org.fallgate.gateway.signal.Sample;

/** Lines of text from a home-built sensor, over a serial service. See docs/wearables.md. */
final class TextLines implements Decoder {
  static final GattProfile NORDIC_UART =
      serial(
          List.of(),
          "6e400001-b5a3-f393-e0a9-e50e24dcca9e",
          "6e400003-b5a3-f393-e0a9-e50e24dcca9e",
          "6e400002-b5a3-f393-e0a9-e50e24dcca9e");

  static final GattProfile HM10 =
      serial(
          List.of("HMSoft"),
          "0000ffe0-0000-1000-8000-00805f9b34fb",
          "0000ffe1-0000-1000-8000-00805f9b34fb",
          "0000ffe1-0000-1000-8000-00805f9b34fb");

  private static final int MAX_LINE_BYTES = 200;
  private static final String BATTERY = "battery,";
  private static final Pattern HELP = Pattern.compile("(?i)\\s*help\\s*(\\*.*)?");

  private final StringBuilder line = new StringBuilder();
  private final FrameSizeCheck usualFields = new FrameSizeCheck();
  private boolean firstLine = true;
  private boolean checksummed;

  private static GattProfile serial(
      List<String> names, String service, String data, String control) {
    return new GattProfile(names, service, data, control, List.of(), List.of(), List.of(), 0);
  }

  @Override
  public void decode(byte[] notification, Output output) {
    for (byte next : notification) {
      if (next == '\n' || next == '\r') {
        if (HELP.matcher(line).matches()) {
          // Whatever its place or its checksum: noise does not spell this word.
          output.help();
        } else if (!firstLine && !read(output)) {
          // The sensor may have been in the middle of the first line when we joined.
          output.badFrame();
        }
        firstLine = false;
        line.setLength(0);
      } else if (line.length() <= MAX_LINE_BYTES) {
        line.append((char) (next & 0xff));
      }
    }
  }

  private boolean read(Output output) {
    String text = line.toString();
    if (text.isBlank() || text.startsWith("#")) {
      return true;
    }
    if (text.length() > MAX_LINE_BYTES) {
      return false;
    }
    try {
      int star = text.indexOf('*');
      if (star >= 0) {
        if (Integer.parseInt(text.substring(star + 1).strip(), 16) != checksum(text, star)) {
          return false;
        }
        text = text.substring(0, star);
      }
      if (text.startsWith(BATTERY)) {
        return readBattery(Double.parseDouble(text.substring(BATTERY.length())), output);
      }
      // Once a sensor has shown that it sends checksums, a line without one has lost its end.
      checksummed |= star >= 0;
      return checksummed == (star >= 0) && readSample(text.split(",", -1), output);
    } catch (NumberFormatException notANumber) {
      return false;
    }
  }

  private static boolean readBattery(double percent, Output output) {
    boolean valid = percent >= 0 && percent <= 100;
    if (valid) {
      output.battery((int) Math.round(percent));
    }
    return valid;
  }

  private boolean readSample(String[] fields, Output output) {
    boolean clocked = fields.length == 4 || fields.length == 7;
    if (!clocked && fields.length != 3 && fields.length != 6) {
      return false;
    }
    double t = clocked ? Double.parseDouble(fields[0]) / 1000 : NO_CLOCK;
    int first = clocked ? 1 : 0;
    double[] v = new double[6];
    for (int i = first; i < fields.length; i++) {
      v[i - first] = Double.parseDouble(fields[i]);
    }
    Sample reading = new Sample(t, v[0], v[1], v[2], v[3], v[4], v[5], fields.length >= 6);
    boolean valid =
        clocked == Double.isFinite(t)
            && PlausibleRange.reading(reading)
            && usualFields.accepts(fields.length);
    if (valid) {
      output.reading(reading);
    }
    return valid;
  }

  private static int checksum(String text, int end) {
    int sum = 0;
    for (int i = 0; i < end; i++) {
      sum ^= text.charAt(i);
    }
    return sum;
  }
}
