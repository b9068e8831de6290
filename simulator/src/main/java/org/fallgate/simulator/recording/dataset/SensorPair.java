package org.fallgate.simulator.recording.dataset;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.fallgate.gateway.signal.Sample;

/** A layout with one file of x, y, z rows for each sensor, row for row at a fixed rate. */
record SensorPair(double rateHz, double gPerUnit, double dpsPerUnit) {

  private static final Pattern THREE_NUMBERS =
      Pattern.compile("\\s*([-\\d.eE+]+[ ,]+){2}[-\\d.eE+]+\\s*(\\n|$)");

  static boolean recognises(String head) {
    return THREE_NUMBERS.matcher(head).lookingAt();
  }

  /** Without the gyroscope's file, or past its end, the samples have no gyroscope. */
  void read(Path accelerometer, Path gyroscope, Consumer<Sample> sink) {
    try (NumberRows a = new NumberRows(accelerometer, 3);
        NumberRows g = Files.exists(gyroscope) ? new NumberRows(gyroscope, 3) : null) {
      for (int i = 0; a.next(); i++) {
        double t = i / rateHz;
        double x = a.get(0) * gPerUnit;
        double y = a.get(1) * gPerUnit;
        double z = a.get(2) * gPerUnit;
        sink.accept(
            g != null && g.next()
                ? Sample.of(
                    t, x, y, z, g.get(0) * dpsPerUnit, g.get(1) * dpsPerUnit, g.get(2) * dpsPerUnit)
                : Sample.of(t, x, y, z));
      }
    }
  }
}
