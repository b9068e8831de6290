package org.fallgate.simulator.recording.dataset;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.dataset.SensorTrack.Reading;
import org.jspecify.annotations.Nullable;

/** MobiAct and MobiFall: a phone in a trouser pocket, with one file for each sensor. */
final class MobiAct extends DatasetFormat {
  static final String MARKER = "@DATA";
  private static final Set<String> FALLS = Set.of("FOL", "FKL", "BSC", "SDL");

  MobiAct() {
    super("MobiAct", "([A-Z]{3})_acc_((\\d{1,4})_\\d+\\.txt)");
  }

  @Override
  boolean recognises(String head) {
    return head.contains(MARKER);
  }

  @Override
  List<Trial> trials(Path file, Matcher name) {
    String activity = name.group(1);
    Kind kind = FALLS.contains(activity) ? Kind.FALL : Kind.DAILY;
    Path gyroscope = file.resolveSibling(activity + "_gyro_" + name.group(2));
    return List.of(
        new Trial(
            new Trial.About("mobiact", "sub" + name.group(3), activity, kind, Trial.UNKNOWN),
            Placement.POCKET,
            file,
            sink -> read(file, gyroscope, sink)));
  }

  private static void read(Path accelerometer, Path gyroscope, Consumer<Sample> sink) {
    try (NumberRows a = new NumberRows(accelerometer, 4);
        NumberRows g = Files.exists(gyroscope) ? new NumberRows(gyroscope, 4) : null) {
      a.skipPast(MARKER);
      if (g != null) {
        g.skipPast(MARKER);
      }
      SensorTrack rates = new SensorTrack(() -> g == null ? null : next(g, Math.toDegrees(1)));
      double toG = 1 / Sample.STANDARD_GRAVITY;
      double start = Double.NaN;
      for (Reading r = next(a, toG); r != null; r = next(a, toG)) {
        start = Double.isFinite(start) ? start : r.t();
        Reading w = rates.at(r.t());
        sink.accept(
            w == null
                ? Sample.of(r.t() - start, r.x(), r.y(), r.z())
                : Sample.of(r.t() - start, r.x(), r.y(), r.z(), w.x(), w.y(), w.z()));
      }
    }
  }

  private static @Nullable Reading next(NumberRows rows, double scale) {
    return rows.next()
        ? new Reading(
            rows.get(0) / 1e9, rows.get(1) * scale, rows.get(2) * scale, rows.get(3) * scale)
        : null;
  }
}
