package org.fallgate.simulator.recording.dataset;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import org.fallgate.gateway.detection.Placement;

/** HAPT (Reyes-Ortiz et al. 2015): long runs of mixed daily activity, with no falls. */
final class Hapt extends DatasetFormat {
  private static final SensorPair LAYOUT = new SensorPair(50, 1, Math.toDegrees(1));

  Hapt() {
    super("HAPT", "acc_(exp\\d+_(user\\d+)\\.txt)");
  }

  @Override
  boolean recognises(String head) {
    return SensorPair.recognises(head);
  }

  @Override
  List<Trial> trials(Path file, Matcher name) {
    Path gyroscope = file.resolveSibling("gyro_" + name.group(1));
    return List.of(
        new Trial(
            new Trial.About("hapt", name.group(2), "mixed", Kind.DAILY, Trial.YOUNG),
            Placement.WAIST,
            file,
            sink -> LAYOUT.read(file, gyroscope, sink)));
  }
}
