package org.fallgate.gateway.situation;

import java.util.List;
import java.util.Map;
import org.fallgate.gateway.detection.WearerStatus;

/** A sensor's status, by a word for what is wrong with it. */
public final class Wearables {
  public static final List<String> CONDITIONS =
      List.of("fine", "new", "quiet", "lost", "unworn", "faulty", "lossy");

  private Wearables() {}

  /** Anything but a word of {@link #CONDITIONS} leaves it fine. */
  public static WearerStatus that(List<String> is) {
    double quietSeconds = is.contains("quiet") ? 6 : 0.2;
    return new WearerStatus(
        Map.of(
            "signal",
            is.contains("lost") ? "lost" : "ok",
            "worn",
            is.contains("unworn") ? "no" : "yes"),
        "HTTP",
        is.contains("new") ? null : quietSeconds,
        80,
        null,
        is.contains("faulty") ? List.of("It is stuck.") : List.of(),
        1000,
        0,
        0,
        100,
        is.contains("batching") ? 0.1 : 10,
        is.contains("lossy") ? 0.5 : 0,
        "r1");
  }
}
