package org.fallgate.simulator.recording.dataset;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;

/** FallAllD (Saleh et al. 2021). Device 3 is the one at the waist. */
final class FallAllD extends DatasetFormat {
  private static final int FIRST_FALL = 101;
  private static final int STUMBLE = 23;

  // The published axes are left-handed; negating the gyroscope makes it agree with gravity.
  private static final SensorPair LAYOUT = new SensorPair(238, 0.000244, -0.07);

  // Each trial is centred on its fall; getting up afterwards can give a larger peak.
  private static final double EARLIEST_IMPACT_S = 8;
  private static final double LATEST_IMPACT_S = 12;

  FallAllD() {
    super("FallAllD", "((S\\d+)_D3_(A(\\d{3}))_T\\d+)_A\\.dat");
  }

  @Override
  boolean recognises(String head) {
    return SensorPair.recognises(head);
  }

  @Override
  List<Trial> trials(Path file, Matcher name) {
    int code = Integer.parseInt(name.group(4));
    Kind kind = code >= FIRST_FALL ? Kind.FALL : code == STUMBLE ? Kind.NEAR_FALL : Kind.DAILY;
    Path gyroscope = file.resolveSibling(name.group(1) + "_G.dat");
    return List.of(
        new Trial(
            new Trial.About("fallalld", name.group(2), name.group(3), kind, Trial.YOUNG),
            Placement.WAIST,
            file,
            sink -> LAYOUT.read(file, gyroscope, sink),
            samples -> labelled(samples, kind),
            false));
  }

  private static Recording labelled(List<Sample> samples, Kind kind) {
    Double impactT =
        kind == Kind.FALL ? Recording.peakT(samples, i -> central(samples.get(i).t())) : null;
    return impactT == null
        ? Recording.of(samples, kind)
        : new Recording(samples, impactT, List.of());
  }

  private static boolean central(double t) {
    return t >= EARLIEST_IMPACT_S && t <= LATEST_IMPACT_S;
  }
}
